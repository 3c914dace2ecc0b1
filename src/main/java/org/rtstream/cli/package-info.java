/**
 * The command line. {@link org.rtstream.cli.Main} lists the commands: those of {@code batch} work
 * on files, those of {@code daemon} run the service, and those of {@code client} talk to it. They
 * share {@code options} and {@code io}.
 */
@NullMarked
package org.rtstream.cli;

import org.jspecify.annotations.NullMarked;
