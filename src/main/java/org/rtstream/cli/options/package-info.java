/**
 * The flags that several commands share, as picocli mixins. Start at {@link
 * org.rtstream.cli.options.SettingsFlags} or {@link org.rtstream.cli.options.FeedFlags}.
 */
@NullMarked
package org.rtstream.cli.options;

import org.jspecify.annotations.NullMarked;
