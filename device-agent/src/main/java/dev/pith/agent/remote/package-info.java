/** The settings that come from the gateway: checked, kept on the disk and put in force. */
@NullMarked
package dev.pith.agent.remote;

import org.jspecify.annotations.NullMarked;
