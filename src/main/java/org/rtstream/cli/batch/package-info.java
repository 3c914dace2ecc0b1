/**
 * The commands that work on files, without a daemon. {@link org.rtstream.cli.batch.Batch} runs
 * every series of a feed on all cores.
 */
@NullMarked
package org.rtstream.cli.batch;

import org.jspecify.annotations.NullMarked;
