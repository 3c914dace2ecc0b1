/**
 * One view, shown in two ways: {@link org.rtstream.web.page.PageRoutes} serves it live, and {@link
 * org.rtstream.web.page.HtmlReport} writes it into one file. Both hand each series to the browser
 * as a {@code Sheet}. The scripts lie among the resources; start at {@code app.js}.
 */
@NullMarked
package org.rtstream.web.page;

import org.jspecify.annotations.NullMarked;
