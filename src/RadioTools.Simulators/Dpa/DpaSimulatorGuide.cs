using RadioTools.Dpa;

namespace RadioTools.Simulators;

internal static class DpaSimulatorGuide
{
    private const string Share = SimulatorGuide.Share;
    private const string Nodes = "nodes, such as 2,5";
    private const string Line = "a GPIO line, or none";
    private const string Version = "2.20 to 4.32";

    public static SimulatorGuide Create() =>
        new([.. Options(), .. SpiWiring(), .. SpiFaults()], [.. Settable(), .. SpiFaults()]);

    // csharpier-ignore
    private static Term[] Options() =>
    [
        new("nodes", "How many nodes are bonded."),
        new("unbonded", "How many nodes wait to be bonded."),
        Term.Of("unreachable", "The nodes that do not answer.", Nodes),
        Term.Of("beaming", "The nodes that sleep, and beam their sensors to the routers.", Nodes),
        Term.Of("version", "The DPA version of the devices.", Version),
        new("mixed", "Gives the nodes different DPA versions."),
        Term.Of("nodeVersions", "The nodes' DPA versions, in turn or by node.", "such as 2.20,4.16 or 4:3.01"),
        new("series", "The series of the transceivers."),
        new("channel", "The network's channel."),
        Term.Of("airLoss", "The share of radio packets that each receiver misses.", Share),
        Term.Of("frcErrors", "The share of FRC values that arrive with one wrong bit.", Share),
        new("rfMode", "Whether the network is a standard or a low-power one."),
        new("variant", "The coordinator's interface."),
        Term.Of("moduleId", "The coordinator's module id, from which the nodes' ids count on.", "8 hex digits"),
        new("bridge", "Adds a second network behind a node."),
        new("role", "What the device on the cable is."),
        Term.Flag("bonded", "Whether the node on the cable has a bond, as it does unless this is false."),
        Term.Of("weak", "The nodes whose signal is -101 dBm.", Nodes),
        Term.Of("lowBattery", "The nodes whose supply is 2.6 V.", Nodes),
        Term.Of("tr77", "The nodes that are a TR-77D, which works on channels 45 to 67.", Nodes),
        Term.Of("wrongId", "The nodes with a stale module id in the coordinator's table.", Nodes),
        Term.Of("twoAt", "The addresses that an unbonded node takes too.", Nodes),
        new("prebonded", "How many nodes are left at the temporary address."),
        Term.Of("unrouted", "The nodes that have no route.", Nodes),
        Term.Of("noise", "The foreign signals a second, by channel.", "such as 52:40,10:300"),
    ];

    // csharpier-ignore
    private static Term[] SpiWiring() =>
    [
        Term.Of("board", "The board whose lines are driven.", "such as KON-RASP-01"),
        Term.Of("chip", "The GPIO chip on which the lines' numbers are offsets.", "such as gpiochip0"),
        Term.Of("power", "The transceiver's power, which is driven high.", Line),
        Term.Of("busEnable", "The switch of the bus, which is driven high.", Line),
        Term.Of("spiEnable", "The switch to SPI, which is driven high.", Line),
        Term.Of("pgm", "The programming line, which is driven low.", Line),
        Term.Of("uartEnable", "The switch to UART, which is driven low.", Line),
        Term.Of("i2cEnable", "The switch to I2C, which is driven low.", Line),
        Term.Flag("reset", "Cuts the power for 300 ms at the open."),
        Term.OneOf("timing", "The gaps between bytes. A TR-5x needs slow.", "fast", "slow"),
    ];

    // csharpier-ignore
    private static Term[] SpiFaults() =>
    [
        Term.Of("BadCrcm", "The share of SPI packets with a wrong bit on the way to the transceiver.", Share),
        Term.Of("BadCrcs", "The share of SPI packets with a wrong bit on the way back.", Share),
        Term.Of("Misread", "The share of SPI status reads with a wrong bit.", Share),
        Term.Of("Busy", "The share of answers after which SPI is suspended for 80 ms.", Share),
        Term.Of("SpiStatus", "An SPI status that the transceiver is stuck in.", "0 to 255"),
    ];

    // csharpier-ignore
    private static Term[] Settable() =>
    [
        Term.Of("Temperature", "What the transceiver's thermometer reads.", "-127 to 126 °C"),
        Term.Of("SupplyVoltage", "The device's supply.", "2.1 to 4 V"),
        Term.Of("Rssi", "The level at which the device hears packets.", "-129 to -3 dBm"),
        Term.Flag("Reachable", "Whether the node is within reach."),
        Term.Flag("Beaming", "Whether the node sleeps and beams its sensors, or is online."),
        Term.Flag("Power", "Whether the device has power."),
        Term.Flag("PowerCut", "Turns the power off and on."),
        Term.Flag("RfDefaults", "Makes a newly bonded node below DPA 4.17 fall back to its preset channel."),
        Term.Of("DpaVersion", "The DPA version that the device runs.", Version),
        Term.Of("Sensors", "What the standard sensors read.", "a hashtable by quantity") with
        {
            Members = Array.ConvertAll(DpaSensorTypes.All, type => type.ToTerm()),
        },
        Term.Of("SensorDelayMs", "How long the sensors take to answer.", "0 to 20000 ms"),
        Term.Of("Noise", "The foreign signals a second that the device hears.", "a hashtable by channel"),
        Term.Of("Address", "An address that the node takes without the coordinator's knowledge.", "254 is prebonded"),
        Term.Of("StoredModuleId", "The module id that the coordinator has for the node.", "8 hex digits"),
        Term.Flag("ForgetRoute", "Leaves the node without a route."),
        Term.Of("NetworkRequest", "A request that reaches the node on the cable from its network.", "bytes"),
        Term.OneOf("Handler", "The state of the custom handler.", "Running", "Off", "Missing", "None"),
        Term.Of("Hwpid", "The hardware profile that the running handler reports.", "0 to 65535"),
        Term.Of("HwpidVersion", "The version that the running handler reports.", "0 to 65535"),
        Term.OneOf("Model", "The transceiver's type, with its limits.", "TR-52D", "TR-72D", "TR-76D", "TR-77D"),
        Term.OneOf("Interface", "The interface that the device reports.", "None", "SPI", "UART"),
        Term.Flag("Israeli", "Makes it a type for Israel, which works on channels 133 to 140."),
        Term.Flag("MasksConfiguration", "Makes DPA 3.03 an early build, which masks its configuration."),
        Term.Flag("HandlerWritesIntoImage", "Makes the running handler change a stored image just before its load."),
        Term.Flag("DiscoveryFault", "Makes a UART coordinator with DPA 3.02 fail a discovery without NodeInterface."),
        Term.Of("NextDpaVersion", "The DPA version that the next plug-in brings.", Version),
        Term.Flag("NextCodeHangs", "Makes the next handler hang."),
        Term.Of("NextHwpid", "The hardware profile that the next handler reports.", "0 to 65535"),
        Term.Of("NextHwpidVersion", "The version that the next handler reports.", "0 to 65535"),
        Term.Flag("NextPluginIsHandler", "Makes the next plug-in hold a handler."),
        Term.Flag("WornEeeprom", "Makes the external EEPROM accept writes and keep none."),
        Term.OneOf("Mode", "The gateway daemon's mode.", DaemonApi.Operational, DaemonApi.Forwarding, DaemonApi.Service),
        Term.Of("Exclusive", "How long another client holds the gateway's coordinator.", "a number of ms"),
    ];
}
