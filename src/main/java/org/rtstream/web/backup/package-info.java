/**
 * Backup and restore. {@link org.rtstream.web.backup.BackupFile} is the format, and {@link
 * org.rtstream.web.backup.BackupRoutes} gives and takes it.
 */
@NullMarked
package org.rtstream.web.backup;

import org.jspecify.annotations.NullMarked;
