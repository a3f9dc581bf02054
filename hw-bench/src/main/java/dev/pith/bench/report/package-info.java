/** Results for people: the Markdown report, its chart, advice, and the comparison of two runs. */
@NullMarked
package dev.pith.bench.report;

import org.jspecify.annotations.NullMarked;
