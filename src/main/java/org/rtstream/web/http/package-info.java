/**
 * What every route shares. {@link org.rtstream.web.http.Guard} checks a request before any route
 * runs, {@link org.rtstream.web.http.Parameters} decodes its query, and {@link
 * org.rtstream.web.http.TableResponse} streams the answer.
 */
@NullMarked
package org.rtstream.web.http;

import org.jspecify.annotations.NullMarked;
