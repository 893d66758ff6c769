namespace RadioTools.Nivis;

/// <summary>The HART variable codes under which each known WirelessHART firmware publishes its serial codes.</summary>
internal static class NivisVariableCodes
{
    /// <summary>A firmware is known by the codes that it asks for.</summary>
    // csharpier-ignore
    private static readonly (int[] Serial, int[] Hart)[] Firmwares =
    [
        ([5, 6, 7, 8, 9, 10, 11, 12], [5, 6, 7, 8, 9, 10, 11, 12]),     // The VS220 of the thesis
        ([7, 8, 9, 10, 11, 12, 13, 14], [6, 7, 8, 9, 10, 11, 12, 13]),  // The dev kit's board
        ([1, 2, 3, 4, 16, 17, 18, 19], [0, 1, 2, 3, 4, 5, 6, 7]),       // The development board
    ];

    /// <summary>Pairs each code that a modem asks for with its variable. Any other firmware keeps the codes.</summary>
    public static List<(int Serial, int Hart)> Of(IReadOnlyList<int> asked)
    {
        var known = Array.Find(Firmwares, firmware => firmware.Serial.SequenceEqual(asked)).Hart;
        return [.. asked.Select((code, place) => (code, known?[place] ?? code))];
    }
}
