namespace RadioTools;

/// <summary>How a log writes a byte. Only the frames' checks can tell: 10 is a byte in each.</summary>
internal enum ByteNotation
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

internal static class ByteNotations
{
    public static readonly ByteNotation[] All = (ByteNotation[])Enum.GetValues(typeof(ByteNotation));

    /// <returns>Null for a word that is no bytes in that notation.</returns>
    public static byte[]? Read(this ByteNotation notation, string word) =>
        (notation, word) switch
        {
            (ByteNotation.Pairs, [_, _] or ['0', 'x', _] or ['0', 'x', _, _]) => Hex(word),
            (ByteNotation.Pairs, ['x', _, _]) => Hex(word[1..]),
            (ByteNotation.Pairs, [_, _, 'h' or 'H']) => Hex(word[..2]),
            (ByteNotation.Packed, _) => Hex(word),
            (ByteNotation.Unpadded, [_] or [_, _]) => Hex(word.PadLeft(2, '0')),
            (ByteNotation.Decimal, { Length: <= 3 }) when byte.TryParse(word, out var value) => [value],
            (ByteNotation.Bits, { Length: 8 }) when word.All(digit => digit is '0' or '1') => [Convert.ToByte(word, 2)],
            _ => null,
        };

    private static byte[]? Hex(string word) => HexText.TryParse(word, out _);
}
