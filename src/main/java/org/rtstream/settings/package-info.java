/**
 * Typed reading of a settings tree, with every fault reported at once. Start at {@link
 * org.rtstream.settings.Section}. {@code Phrases} and {@code Spelling} word the messages.
 */
@NullMarked
package org.rtstream.settings;

import org.jspecify.annotations.NullMarked;
