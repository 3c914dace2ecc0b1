/**
 * Files, tables, logs and progress, as all commands read and write them. Each class stands alone.
 */
@NullMarked
package org.rtstream.cli.io;

import org.jspecify.annotations.NullMarked;
