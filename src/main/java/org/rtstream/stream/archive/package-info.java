/**
 * What the daemon remembers beyond the present. Start at {@link
 * org.rtstream.stream.archive.ArchiveService}. The {@code Archiver} copies every change of the
 * history and the results to a topic, from which the {@link
 * org.rtstream.stream.archive.ResultsArchive} gives any series as it stood at a past time. The
 * {@link org.rtstream.stream.archive.WriteLog} holds who changed which counts. Both are read
 * through a {@link org.rtstream.stream.archive.TopicReplica} on disk.
 */
@NullMarked
package org.rtstream.stream.archive;

import org.jspecify.annotations.NullMarked;
