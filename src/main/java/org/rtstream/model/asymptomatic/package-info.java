/**
 * {@code seir-asymptomatic}: the model of Sun, Miyoshi and Richard, with spread by people who have
 * no symptoms.
 */
@NullMarked
package org.rtstream.model.asymptomatic;

import org.jspecify.annotations.NullMarked;
