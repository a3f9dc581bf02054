/** The HTTP side of the gateway: the API, the live feed and the dashboard, and who may use them. */
@NullMarked
package dev.pith.gateway.web;

import org.jspecify.annotations.NullMarked;
