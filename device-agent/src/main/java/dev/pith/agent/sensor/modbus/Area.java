package dev.pith.agent.sensor.modbus;

import com.ghgande.j2mod.modbus.msg.ModbusRequest;
import com.ghgande.j2mod.modbus.msg.ModbusResponse;
import com.ghgande.j2mod.modbus.msg.ReadCoilsRequest;
import com.ghgande.j2mod.modbus.msg.ReadCoilsResponse;
import com.ghgande.j2mod.modbus.msg.ReadInputDiscretesRequest;
import com.ghgande.j2mod.modbus.msg.ReadInputDiscretesResponse;
import com.ghgande.j2mod.modbus.msg.ReadInputRegistersRequest;
import com.ghgande.j2mod.modbus.msg.ReadInputRegistersResponse;
import com.ghgande.j2mod.modbus.msg.ReadMultipleRegistersRequest;
import com.ghgande.j2mod.modbus.msg.ReadMultipleRegistersResponse;
import com.ghgande.j2mod.modbus.procimg.InputRegister;
import com.ghgande.j2mod.modbus.util.BitVector;
import java.util.Arrays;

/** The four tables of the Modbus data model, each read by a function of its own. */
enum Area {
    HOLDING,
    INPUT,
    COIL,
    DISCRETE;

    boolean holdsBits() {
        return this == COIL || this == DISCRETE;
    }

    ModbusRequest request(int address, int count) {
        return switch (this) {
            case HOLDING -> new ReadMultipleRegistersRequest(address, count);
            case INPUT -> new ReadInputRegistersRequest(address, count);
            case COIL -> new ReadCoilsRequest(address, count);
            case DISCRETE -> new ReadInputDiscretesRequest(address, count);
        };
    }

    /** Copies out the answer to a request, a word or a bit in each slot, and tells whether it had the right length. */
    boolean unpack(ModbusResponse response, int[] slots) {
        return switch (this) {
            case HOLDING -> unpack(((ReadMultipleRegistersResponse) response).getRegisters(), slots);
            case INPUT -> unpack(((ReadInputRegistersResponse) response).getRegisters(), slots);
            case COIL -> unpack(((ReadCoilsResponse) response).getCoils(), slots);
            case DISCRETE -> unpack(((ReadInputDiscretesResponse) response).getDiscretes(), slots);
        };
    }

    private static boolean unpack(InputRegister[] registers, int[] slots) {
        if (registers.length != slots.length) {
            return false;
        }
        Arrays.setAll(slots, i -> registers[i].toUnsignedShort());
        return true;
    }

    private static boolean unpack(BitVector bits, int[] slots) {
        if (bits.size() < slots.length) {
            return false;
        }
        Arrays.setAll(slots, i -> bits.getBit(i) ? 1 : 0);
        return true;
    }
}
