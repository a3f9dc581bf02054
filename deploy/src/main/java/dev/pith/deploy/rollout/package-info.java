/** Installs the agent on a device, or runs the benchmarks there, over SSH. */
@NullMarked
package dev.pith.deploy.rollout;

import org.jspecify.annotations.NullMarked;
