/** The one wrapper around Paho: a connection to a broker that mends itself. */
@NullMarked
package dev.pith.io.mqtt;

import org.jspecify.annotations.NullMarked;
