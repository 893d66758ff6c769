namespace RadioTools;

/// <summary>Which product a device says it is, and which build of that product's code it runs.</summary>
/// <param name="Version">Null where it was not read.</param>
internal sealed record DeviceProduct(int Hwpid, int? Version = null)
{
    /// <summary>The one spelling of both numbers. A prompt, a parameter and a manifest all take it back.</summary>
    public static string? Spell(int? number) => number is null ? null : $"0x{number:X4}";

    public static int Parse(object? value, string name) =>
        Values.AsInteger(value) is >= 0 and <= 0xFFFF and var number
            ? (int)number
            : throw Values.Refuse(value, name, "a number from 0x0000 to 0xFFFF, with 0x before hex digits");
}
