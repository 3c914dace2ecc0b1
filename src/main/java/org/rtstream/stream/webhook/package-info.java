/**
 * Delivers the alerts topic to HTTP endpoints. Start at {@link
 * org.rtstream.stream.webhook.Webhook}.
 */
@NullMarked
package org.rtstream.stream.webhook;

import org.jspecify.annotations.NullMarked;
