/** Settings in TOML, read so that every mistake is reported with its file, line and remedy. */
@NullMarked
package dev.pith.io.settings;

import org.jspecify.annotations.NullMarked;
