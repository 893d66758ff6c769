namespace RadioTools.Simulators;

internal static class AvisaroSimulatorGuide
{
    public static SimulatorGuide Create() =>
        new(
            [new("network", "Lets the module's sockets leave loopback.")],
            [
                Term.Flag("Disk", "Whether the SD card is in."),
                Term.Of("FreeBytes", "How many more bytes the SD card takes.", "a number"),
                new("Answer", "What the module answers to the packet command that -Target names."),
            ]
        );
}
