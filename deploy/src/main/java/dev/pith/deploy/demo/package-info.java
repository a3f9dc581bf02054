/** A gateway and a few agents on this machine, and a table of what they send. */
@NullMarked
package dev.pith.deploy.demo;

import org.jspecify.annotations.NullMarked;
