namespace RadioTools.Dpa;

/// <summary>A quantity of the IQRF Standard Sensor: how its raw value, and its FRC forms, become a number.</summary>
internal sealed record DpaSensorType(int Code, string Quantity, string? Unit, double Divisor, long Error)
{
    /// <summary>FRC values below this mean no answer, not implemented, error and unused.</summary>
    public const int FrcReserved = 4;
    public const int FrcNotImplemented = 1;
    public const int FrcError = 2;

    public bool IsSigned { get; init; }

    /// <summary>The value that a raw zero stands for.</summary>
    public double Offset { get; init; }

    /// <summary>No published source gives the scale, so the value stays a raw count.</summary>
    public bool IsScaleUnknown { get; init; }

    /// <summary>Replaces scaling and the error value.</summary>
    public Func<long, double?>? Custom { get; init; }

    /// <summary>0 for a block that starts with its length.</summary>
    public int Size =>
        Code switch
        {
            < 0x80 => 2,
            < 0xA0 => 1,
            < 0xC0 => 4,
            _ => 0,
        };

    /// <summary>The FRC that carries the value at full resolution.</summary>
    public int? FrcCommand =>
        Size switch
        {
            1 => 0x90,
            2 => 0xE0,
            4 => 0xF9,
            _ => null,
        };

    /// <summary>A binary input and a position are never below 4, so an FRC adds nothing to them.</summary>
    private bool IsUnchangedInFrc => Code is 0x1F or 0xA4 or 0xA5;

    public Term ToTerm() => new(Quantity, $"Sensor type 0x{Code:X2} of the IQRF standard.") { Allowed = Unit };

    public double? Decode(byte[] data) => Size == 0 ? null : Scale(data.LittleEndian(0, Size));

    public double? FromFrc(byte[] data) => Size == 0 ? null : FromFrc(data.LittleEndian(0, Size), Size * 8);

    public double? FromFrc(long value, int bits) =>
        (Code, bits) switch
        {
            (0x81, 2) when value >= 2 => value - 2,
            _ when value < FrcReserved => null,
            _ when bits == Size * 8 => Scale(RawOfFrc(value)),
            (0x01, 8) => (value / 2.0) - 22,
            (0x02 or 0x03, 8) => (value - FrcReserved) * 16,
            (0xA0, 16) => value - FrcReserved,
            _ => null,
        };

    /// <summary>The bytes that a unicast would give. Null for an FRC value that is no measurement.</summary>
    public byte[]? DataOfFrc(long value) =>
        FromFrc(value, Size * 8) is null ? null : RawOfFrc(value).ToLittleEndian(Size);

    public byte[] Encode(double? value) => Raw(value).ToLittleEndian(Size);

    public long ToFrc(double? value, int bits)
    {
        if (value is not { } number)
        {
            return FrcError;
        }

        return (Code, bits) switch
        {
            _ when bits == Size * 8 && IsSigned => (Raw(number) & 0xFFFF) ^ 0x8000,
            _ when bits == Size * 8 => Raw(number) + (IsUnchangedInFrc ? 0 : FrcReserved),
            (0x01, 8) => number is >= -20 and <= 105.5 ? (long)((number + 22) * 2) : FrcError,
            (0x02 or 0x03, 8) => number <= 4016 ? ((long)number / 16) + FrcReserved : FrcError,
            _ => FrcNotImplemented,
        };
    }

    private long RawOfFrc(long value)
    {
        if (IsSigned)
        {
            return value ^ 0x8000;
        }

        return IsUnchangedInFrc ? value : value - FrcReserved;
    }

    private long Raw(double? value) => value is { } number ? (long)Math.Round((number - Offset) * Divisor) : Error;

    private double? Scale(long raw)
    {
        if (Custom is not null)
        {
            return Custom(raw);
        }

        var count = IsSigned ? (short)raw : raw;
        return raw == Error ? null : (count / Divisor) + Offset;
    }
}
