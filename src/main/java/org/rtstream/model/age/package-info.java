/**
 * {@code seir-age}: the age-stratified model of Evensen et al. (2021). Start at {@code SeirAge}.
 */
@NullMarked
package org.rtstream.model.age;

import org.jspecify.annotations.NullMarked;
