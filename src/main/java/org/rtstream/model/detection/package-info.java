/**
 * The model of Armstrong, Runge and Gerardin (2020), in which each stage of the disease has a
 * detected and an undetected form. Start at {@link org.rtstream.model.detection.SeirDetection}.
 */
@NullMarked
package org.rtstream.model.detection;

import org.jspecify.annotations.NullMarked;
