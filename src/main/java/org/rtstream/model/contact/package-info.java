/**
 * {@code seir-contact}: the model of Rosa et al., which estimates transmission between age groups.
 */
@NullMarked
package org.rtstream.model.contact;

import org.jspecify.annotations.NullMarked;
