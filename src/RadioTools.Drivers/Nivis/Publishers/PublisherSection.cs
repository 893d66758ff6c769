using static RadioTools.Nivis.PublisherSyntax;

namespace RadioTools.Nivis;

/// <summary>One device's lines in a publisher file. It refuses each that the gateway would drop or misread.</summary>
internal sealed class PublisherSection(string identity, Action<PublisherLine, string> refuse)
{
    private readonly List<(NivisPublisherRow Row, PublisherLine Line)> _bursts = [];
    private readonly List<(NivisPublisherRow Row, PublisherLine Line)> _variables = [];
    private readonly List<string> _otherKeys = [];

    /// <summary>The gateway looks each key up by itself, so the order of the lines does not count.</summary>
    public List<NivisPublisherRow> Read(List<PublisherLine> lines)
    {
        var isSound =
            ReadEach(lines.Where(line => line.Key == Burst), ReadBurst)
            && ReadEach(lines.Where(line => line.Key is not (Burst or Variable)), ReadOfBurst)
                & ReadEach(lines.Where(line => line.Key == Variable), ReadVariable);
        if (isSound)
        {
            _bursts.ForEach(burst => CheckVariables(burst.Row, burst.Line));
        }

        // The bursts keep their order, since an override counts them by position.
        List<NivisPublisherRow> rows = [.. _bursts.SelectMany(burst => VariablesOf(burst.Row)).Select(one => one.Row)];
        rows = rows.Count > 0 ? rows : [new() { Identity = identity }];
        rows.ForEach(row =>
            row.GatewayKeys = _otherKeys.Count == 0 ? null : string.Join($" {KeySeparator} ", _otherKeys)
        );
        return rows;
    }

    /// <summary>The gateway stops reading at a remark behind the last field.</summary>
    private static string[] FieldsOf(PublisherLine line, string form, params int[] counts)
    {
        var fields = (line.Value ?? "").Split(',');
        fields[^1] = fields[^1].Split('#')[0].TrimEnd();
        return counts.Contains(fields.Length)
            ? fields
            : throw RadioException.Argument(
                $"{line.Key} takes {form}, and has {fields.Length} field(s). A name or a number cannot hold a comma."
            );
    }

    private bool ReadEach(IEnumerable<PublisherLine> lines, Action<PublisherLine> read)
    {
        var isSound = true;
        foreach (var line in lines)
        {
            if (Job.ErrorOf(() => read(line)) is { } error)
            {
                refuse(line, error.Message);
                isSound = false;
            }
        }

        return isSound;
    }

    private void ReadBurst(PublisherLine line)
    {
        var fields = FieldsOf(line, "a command, an index, a period, a longest period and perhaps a sub-device", 4, 5);
        if (Array.Exists(fields, field => field != field.TrimEnd()))
        {
            throw RadioException.Argument("In a BURST line, the gateway takes no space before a comma.");
        }

        var burst = new NivisPublisherRow
        {
            Identity = identity,
            Command = ReadNumber(fields[0], "The command"),
            Burst = ReadNumber(fields[1], "The burst index"),
            PeriodMs = ReadPeriodMs(fields[2], "The period"),
            MaxPeriodMs = ReadPeriodMs(fields[3], "The longest period"),
            SubDevice = fields.Length > 4 ? ReadEui64(fields[4].Trim()) : null,
        };
        if (!Commands.Contains(burst.Command.Value))
        {
            throw Values.Refuse(burst.Command, "The command", $"one of {Values.Format(Commands)}");
        }

        if (burst.PeriodMs > burst.MaxPeriodMs)
        {
            throw RadioException.Argument("The period is above the longest period.");
        }

        if (_bursts.Find(other => other.Row.Burst == burst.Burst).Line is { } first)
        {
            throw RadioException.Argument(
                $"Burst message {burst.Burst} is already defined in {first.Place}, and the gateway keeps only one."
            );
        }

        _bursts.Add((burst, line));
    }

    private void ReadOfBurst(PublisherLine line)
    {
        if (line.Key == Trigger)
        {
            ReadTrigger(line);
        }
        else if (IsOverride(line.Key))
        {
            ReadOverride(line);
        }
        else if (line.Value is null || line.Value.Split(',').Length > 3 || line.Text.Contains(KeySeparator))
        {
            var hint = Names.Suggestion(line.Key, [Burst, Variable, Trigger]);
            throw RadioException.Argument(
                $"The gateway would ignore '{Values.Shorten(line.Text)}'. {hint}A comment starts with #."
            );
        }
        else
        {
            _otherKeys.Add(line.Text);
        }
    }

    private void ReadTrigger(PublisherLine line)
    {
        var fields = FieldsOf(line, "a command, a burst index, a mode, a classification, a unit and a level", 6);
        var burst = BurstOf(fields);
        if (burst.Trigger is not null)
        {
            throw RadioException.Argument(
                $"Burst message {burst.Burst} has a trigger already, and the gateway keeps only one."
            );
        }

        burst.Trigger = Triggers[ReadNumber(fields[2], "The trigger's mode", Triggers.Length - 1)];
        burst.TriggerClassification = ReadNumber(fields[3], "The trigger's classification");
        burst.TriggerUnitCode = ReadNumber(fields[4], "The trigger's unit");
        burst.TriggerLevel = ReadReal(fields[5], "The trigger's level");
    }

    /// <summary>The gateway leaves an override behind when its burst message is deleted, and that does nothing.</summary>
    private void ReadOverride(PublisherLine line)
    {
        var position = ReadNumber(line.Key[Override.Length..], $"The number after {Override}");
        if (_bursts.ElementAtOrDefault(position).Row is { GrantedPeriodMs: null } burst)
        {
            burst.AskedPeriodMs = burst.PeriodMs;
            burst.PeriodMs = burst.GrantedPeriodMs = ReadPeriodMs(line.Value ?? "", line.Key);
        }
    }

    private void ReadVariable(PublisherLine line)
    {
        var fields = FieldsOf(line, "a command, a burst index, a code, a name, a slot, a classification and a unit", 7);
        var row = BurstOf(fields).Copy();
        row.Code = ReadNumber(fields[2], "The code", NotUsed - 1);
        row.Name = fields[3].Trim() is { Length: > 0 } name
            ? name
            : throw RadioException.Argument("The variable has no name.");
        row.Slot = ReadNumber(fields[4], "The slot", LastSlot);
        row.Classification = ReadNumber(fields[5], "The classification");
        row.UnitCode = ReadNumber(fields[6], "The unit");
        if (VariablesOf(row).Find(other => other.Row.Slot == row.Slot).Line is { } first)
        {
            throw RadioException.Argument(
                $"Slot {row.Slot} of burst message {row.Burst} is taken in {first.Place}, and the gateway keeps only that."
            );
        }

        _variables.Add((row, line));
    }

    private NivisPublisherRow BurstOf(string[] fields)
    {
        var command = ReadNumber(fields[0], "The command");
        var index = ReadNumber(fields[1], "The burst index");
        var burst = _bursts.Find(one => one.Row.Burst == index).Row
            ?? throw RadioException.Argument(
                $"No BURST line has the index {index}, so the gateway would drop this line."
            );
        return burst.Command == command
            ? burst
            : throw RadioException.Argument(
                $"Burst message {index} publishes command {burst.Command}, and not {command}."
            );
    }

    private List<(NivisPublisherRow Row, PublisherLine Line)> VariablesOf(NivisPublisherRow burst) =>
        _variables.FindAll(variable => variable.Row.Burst == burst.Burst);

    private void CheckVariables(NivisPublisherRow burst, PublisherLine line)
    {
        var variables = VariablesOf(burst);
        if (variables.Count == 0)
        {
            refuse(line, $"Burst message {burst.Burst} has no variable, so the gateway would not set it up.");
        }

        var firstFree = Enumerable.Range(0, LastSlot + 2).First(slot => !variables.Exists(one => one.Row.Slot == slot));
        if (burst.Command == ReadVariables && variables.Find(one => one.Row.Slot > firstFree).Line is { } behindGap)
        {
            refuse(
                behindGap,
                $"Slot {firstFree} is empty, and a modem stops there. Number the slots from 0 without gaps."
            );
        }
    }
}
