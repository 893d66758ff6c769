namespace RadioTools.Hart;

/// <summary>One variable of a HART device, as the device reported it.</summary>
public sealed class HartVariable : RadioResult
{
    internal HartVariable(int code, int unitCode, double? value)
    {
        Code = code;
        UnitCode = unitCode;
        Value = value;
    }

    public string? Address { get; internal set; }

    /// <summary>The address again: on a list of results, PowerShell takes Address for an array's own method.</summary>
    public string? RadioAddress => Address;

    public string? Tag { get; internal set; }

    public int Code { get; internal set; }

    /// <summary>Null where the device says that it has no value.</summary>
    public double? Value { get; }

    /// <summary>Null where the device names none.</summary>
    public string? Unit => HartVariables.UnitOf(UnitCode);

    /// <summary>Good, Manual, Poor or Bad. Null where the command carries no status.</summary>
    public string? Status { get; internal init; }

    /// <summary>Low, High or Constant for a value that cannot move freely.</summary>
    public string? Limit { get; internal init; }

    /// <summary>The time of day by the device's own clock, which has no date and no zone.</summary>
    public TimeSpan? Stamp { get; internal init; }

    public int UnitCode { get; }

    public int? Classification { get; internal init; }

    public override string ToString() => $"{Code}={Values.Format(Value)} {Unit}".TrimEnd();
}
