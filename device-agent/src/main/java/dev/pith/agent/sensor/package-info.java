/** What every input gives the sampler. Each kind of input has a package of its own below this one. */
@NullMarked
package dev.pith.agent.sensor;

import org.jspecify.annotations.NullMarked;
