namespace RadioTools;

/// <summary>Holds what the air showed of a radio against the limit for its signal.</summary>
internal static class AirVerdict
{
    public static AcceptanceCheck Failed(string why) => new(CheckNames.OverTheAir, CheckOutcome.Failed, why);

    public static AcceptanceCheck Of(AirFinding found, double? minSignal)
    {
        if (found.WhyUntried is { } why)
        {
            return Gap(why);
        }

        if (found.SignalOut < minSignal || found.SignalIn < minSignal)
        {
            string Level(double? level) => level is null ? "unknown" : $"{Values.Format(level)} {found.Unit}";
            var levels = $"The signal is {Level(found.SignalOut)} outward and {Level(found.SignalIn)} inward";
            return Failed($"{levels}, and the limit is {Level(minSignal)}.");
        }

        return minSignal is not null && found.Weaker is null
            ? Gap("A frame crossed the air, but -MinSignal went unchecked: the signal is not known in both directions.")
            : new(CheckNames.OverTheAir, CheckOutcome.Passed, "");
    }

    public static IEnumerable<Measurement> Measurements(AirFinding found, double? minSignal)
    {
        Measurement Measured(string name, double? level) =>
            minSignal is null
                ? new(name, level, found.Unit, null, CheckOutcome.NotChecked)
                : new(
                    name,
                    level,
                    found.Unit,
                    ("min", minSignal),
                    level < minSignal ? CheckOutcome.Failed : CheckOutcome.Passed
                );

        Measurement[] both = [Measured("SignalOut", found.SignalOut), Measured("SignalIn", found.SignalIn)];
        return both.Where(one => one.Value is not null);
    }

    private static AcceptanceCheck Gap(string why) =>
        new(CheckNames.OverTheAir, CheckOutcome.NotChecked, why) { IsGap = true };
}
