/**
 * The process, apart from Kafka: its threads ({@code Loop}), what it closes ({@code Parts}), its
 * folder ({@code DataDirectory}) and how busy it is ({@code LoadTracker}). Start at {@link
 * org.rtstream.stream.runtime.Loop}, on which every background job runs.
 */
@NullMarked
package org.rtstream.stream.runtime;

import org.jspecify.annotations.NullMarked;
