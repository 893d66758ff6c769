namespace RadioTools.Dpa;

/// <summary>Words for the sensor types whose values are codes.</summary>
internal static class DpaSensorCodes
{
    private const int FirstNamedClass = 0x10;
    private const int Buttons = 16;

    // csharpier-ignore
    private static readonly string[] InputClasses =
    [
        "Window", "Door", "Flood", "Presence", "Fire", "Smoke", "WaterLevel", "Power", "Occupancy", "Problem",
        "Moisture", "Light", "Heat", "Garage", "Charging", "Motion", "Tamper", "Locked",
    ];

    private static readonly string[] Presses = ["short", "long", "double", "triple"];

    /// <summary>What a binary input watches, by the high byte of its value.</summary>
    public static string InputClass(int code) =>
        code is > 0 and < FirstNamedClass
            ? $"Unspecified{code}"
            : InputClasses.ElementAtOrDefault(code - FirstNamedClass) ?? $"Class0x{code:X2}";

    /// <summary>Null for a code that is reserved, or the maker's own.</summary>
    public static string? Action(int code)
    {
        if (code == 0)
        {
            return "No action";
        }

        var press = Presses.ElementAtOrDefault((code - 1) / Buttons);
        return press is null ? null : $"Button {((code - 1) % Buttons) + 1}, {press} press";
    }
}
