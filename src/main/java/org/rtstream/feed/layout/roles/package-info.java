/**
 * What each column holds: {@link org.rtstream.feed.layout.roles.MeasureChooser} finds the signals,
 * and then {@link org.rtstream.feed.layout.roles.KeyColumns} the region, disease and age.
 */
@NullMarked
package org.rtstream.feed.layout.roles;

import org.jspecify.annotations.NullMarked;
