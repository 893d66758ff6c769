namespace RadioTools.Nivis;

/// <summary>Attribute codes and their four-byte values.</summary>
internal static class NivisAttributes
{
    public const int ValueSize = 4;
    public const int EntrySize = 1 + ValueSize;

    /// <summary>The smaller of the two modems' buffers takes 91 data bytes.</summary>
    public const int MostEntries = 18;

    private const int FirstInternal = 5;
    private const int FirstDigital = 16;
    private const int LastDigital = 19;

    /// <summary>The sensors of an ISA100 field device's own board.</summary>
    private static readonly string[] InternalNames = ["Temperature", "Humidity", "DewPoint", "Battery"];

    private static readonly int[] NamedCodes = [1, 2, 3, 4, 5, 6, 7, 8, 16, 17, 18, 19];

    /// <summary>The NaN by which the WirelessHART firmware itself says that a variable has no value.</summary>
    public static byte[] NoValue => [0x7F, 0xA0, 0x00, 0x00];

    public static IEnumerable<Term> Terms => NamedCodes.Select(TermOf);

    public static bool IsDigital(int attribute) => attribute is >= FirstDigital and <= LastDigital;

    /// <summary>Codes 5 to 8 have fixed meanings on ISA100 only.</summary>
    public static bool IsInternal(int attribute, NivisDialect dialect) =>
        dialect == NivisDialect.Isa100
        && attribute >= FirstInternal
        && attribute < FirstInternal + InternalNames.Length;

    public static bool IsInternalName(object? value) =>
        InternalNames.Any(name => Names.Same(name, Values.Format(value)));

    public static string NameOf(int attribute, NivisDialect dialect) =>
        attribute switch
        {
            >= 1 and < FirstInternal => $"Analog{attribute}",
            _ when IsInternal(attribute, dialect) => InternalNames[attribute - FirstInternal],
            _ when IsDigital(attribute) => $"Digital{attribute - FirstDigital + 1}",
            _ => $"Variable{attribute}",
        };

    public static Term TermOf(int attribute)
    {
        var name = NameOf(attribute, NivisDialect.Isa100);
        var kind = IsInternal(attribute, NivisDialect.Isa100)
            ? "a sensor of an ISA100 device's own board"
            : "an analog channel";
        return IsDigital(attribute)
            ? Term.Flag(name, $"Code {attribute}, a digital channel.")
            : Term.Of(name, $"Code {attribute}, {kind}.", "a number");
    }

    /// <summary>Outside ISA100 the names of codes 5 to 8 would put a value on some other channel.</summary>
    public static int ParseServed(object? value, NivisDialect dialect)
    {
        if (dialect != NivisDialect.Isa100 && IsInternalName(value))
        {
            var message =
                $"{value} names a code on ISA100 only. "
                + "Give the code's number, or open the port with -Variant Isa100 if that is what the device speaks.";
            throw RadioException.Argument(message);
        }

        return Parse(value);
    }

    public static int Parse(object? value)
    {
        if (Values.AsInteger(value) is not null)
        {
            return Values.ToInteger(value, "Attribute", 0, byte.MaxValue);
        }

        var name = Values.Format(value);
        for (var code = 0; code <= byte.MaxValue; code++)
        {
            if (Names.Same(name, NameOf(code, NivisDialect.Isa100)) || Names.Same(name, $"Variable{code}"))
            {
                return code;
            }
        }

        throw Term.Unknown(name, "an attribute's name or a number from 0 to 255", [.. Terms]);
    }

    public static object? Decode(int attribute, byte[] data)
    {
        var bits = data.BigEndian(0, ValueSize);
        if (IsDigital(attribute))
        {
            return bits > 1 ? null : bits == 1;
        }

        // Some WirelessHART boards put 0 or 1 on codes 9 to 12. As a float, 1 is a denormal that nothing measures.
        var isFlag = attribute is >= 9 and <= 12 && bits == 1;
        return isFlag ? true : bits.AsSingle();
    }

    public static byte[] Encode(int attribute, object? value)
    {
        var name = $"The value of attribute {attribute}";
        if (value is byte[] { Length: ValueSize } raw)
        {
            return raw;
        }

        if (IsDigital(attribute))
        {
            return (Values.ToBoolean(value, name) ? 1 : 0).ToBigEndian(ValueSize);
        }

        var number = ToNumber(value, name);
        return Math.Abs(number) <= float.MaxValue
            ? number.SingleBits().ToBigEndian(ValueSize)
            : throw Values.Refuse(value, name, "within the range of a 32-bit float");
    }

    /// <summary>A sensor may also have no reading, which is null where the channel cannot say so.</summary>
    public static byte[]? EncodeReading(int attribute, object? value)
    {
        var isNaN = value is double.NaN or float.NaN || (value is string text && Names.Same(text, "NaN"));
        if (isNaN)
        {
            return IsDigital(attribute) ? null : NoValue;
        }

        return value is null ? null : Encode(attribute, value);
    }

    public static List<NivisChannel> Unpack(byte[] data, NivisDialect dialect) =>
        [.. data.InGroupsOf(EntrySize).Select(entry => new NivisChannel(entry[0], entry.Slice(1), dialect))];

    public static byte[] Pack(IEnumerable<NivisChannel> channels) =>
        [.. channels.SelectMany(channel => channel.Data.Prepend((byte)channel.Attribute))];

    /// <summary>Modems read floats, so true is 1.0. A sensor's text has a point, and maybe an exponent.</summary>
    private static double ToNumber(object? value, string name) =>
        value switch
        {
            bool flag => flag ? 1 : 0,
            string text when double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var plain) =>
                plain,
            _ => Values.ToReal(value, name),
        };
}
