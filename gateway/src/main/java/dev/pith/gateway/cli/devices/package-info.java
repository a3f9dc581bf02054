/** The commands that list, rename, retire and delete devices, and change their settings. */
@NullMarked
package dev.pith.gateway.cli.devices;

import org.jspecify.annotations.NullMarked;
