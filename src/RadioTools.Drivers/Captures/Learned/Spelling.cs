namespace RadioTools;

/// <summary>How a log writes a byte. Only the frames' checks can tell: 10 is a byte in each.</summary>
internal enum Spelling
{
    /// <summary>Two hex digits, perhaps as 0x7E, \x7E or 7Eh.</summary>
    Pairs,

    /// <summary>Several pairs to a word.</summary>
    Packed,

    /// <summary>Hex without leading zeros.</summary>
    Unpadded,

    Decimal,
    Bits,
}

internal static class Spellings
{
    public static readonly Spelling[] All = (Spelling[])Enum.GetValues(typeof(Spelling));

    /// <returns>Null for a word that is no bytes in that spelling.</returns>
    public static byte[]? Read(this Spelling spelling, string word) =>
        (spelling, word) switch
        {
            (Spelling.Pairs, [_, _] or ['0', 'x', _] or ['0', 'x', _, _]) => Hex(word),
            (Spelling.Pairs, ['x', _, _]) => Hex(word[1..]),
            (Spelling.Pairs, [_, _, 'h' or 'H']) => Hex(word[..2]),
            (Spelling.Packed, _) => Hex(word),
            (Spelling.Unpadded, [_] or [_, _]) => Hex(word.PadLeft(2, '0')),
            (Spelling.Decimal, { Length: <= 3 }) when byte.TryParse(word, out var value) => [value],
            (Spelling.Bits, { Length: 8 }) when word.All(digit => digit is '0' or '1') => [Convert.ToByte(word, 2)],
            _ => null,
        };

    private static byte[]? Hex(string word) => HexText.TryParse(word, out _);
}
