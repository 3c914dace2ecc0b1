/**
 * Counts along a geography. {@link org.rtstream.tracking.hierarchy.ChildrenSum} gives a parent its
 * observations, and {@link org.rtstream.tracking.hierarchy.Hierarchy} gives each child its
 * parent's.
 */
@NullMarked
package org.rtstream.tracking.hierarchy;

import org.jspecify.annotations.NullMarked;
