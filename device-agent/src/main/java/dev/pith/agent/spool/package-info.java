/** Keeps sealed frames on disk until the gateway has acknowledged them. One thread uses a spool. */
@NullMarked
package dev.pith.agent.spool;

import org.jspecify.annotations.NullMarked;
