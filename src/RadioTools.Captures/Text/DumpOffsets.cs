namespace RadioTools;

/// <summary>Reads the offsets of one dump, whose radix shows only in how they step from row to row.</summary>
internal sealed class DumpOffsets
{
    /// <summary>The digits in the offsets of od and hexdump, which may be octal.</summary>
    public const int OdWidth = 7;

    private static readonly int[] Radices = [8, 10, 16];
    private int? _radix;

    public static bool IsZero(string offset) => offset.All(digit => digit == '0');

    /// <summary>Whether a row starts where the one above it ended.</summary>
    public bool Follows(string above, int size, string offset)
    {
        var fitting = Array.FindAll(Radices, radix => Distance(above, offset, radix) == size);
        _radix ??= fitting is [var only] ? only : null;
        return fitting.Length > 0;
    }

    /// <summary>The possible numbers of bytes from one offset to another, the smallest first.</summary>
    public List<long> Distances(string from, string to)
    {
        int[] guesses = from.Length == OdWidth ? Radices : [16];
        var radices = _radix is { } known ? [known] : guesses;
        return
        [
            .. radices.Select(radix => Distance(from, to, radix)).OfType<long>().Where(size => size > 0).Distinct(),
        ];
    }

    private static long? Distance(string from, string to, int radix) => Parse(to, radix) - Parse(from, radix);

    private static long? Parse(string digits, int radix)
    {
        var value = 0L;
        foreach (var digit in digits.Select(Uri.FromHex))
        {
            if (digit >= radix || value > long.MaxValue >> 8)
            {
                return null;
            }

            value = (value * radix) + digit;
        }

        return value;
    }
}
