using static RadioTools.Nivis.PublisherSyntax;
using Row = RadioTools.Nivis.NivisPublisherRow;

namespace RadioTools.Nivis;

/// <summary>Turns rows into the lines of a publisher file, which must then pass the same reading as any other.</summary>
internal sealed class PublisherWriter(Job job)
{
    /// <summary>Nivis's modem has three burst messages.</summary>
    private const int LastModemBurst = 2;

    /// <summary>It moves a period below the last of these to one of them.</summary>
    private static readonly int[] ModemPeriodsMs = [100, 250, 500, 1000, 2000, 4000, 8000, 16_000, 32_000, 60_000];

    private static readonly string[] Columns = [.. typeof(Row).GetProperties().Select(property => property.Name)];

    private readonly List<(string Place, Row Row)> _rows = [];
    private readonly List<string> _faults = [];
    private int _count;

    /// <param name="cells">A row's values by column. A blank one has its default.</param>
    public void Add(Arguments cells)
    {
        var place = $"row {++_count}";
        if (Job.ErrorOf(() => _rows.Add((place, ReadRow(cells)))) is { } error)
        {
            _faults.Add($"{place}: {error.Message}");
        }
    }

    public List<PublisherLine> ToLines()
    {
        if (_count == 0)
        {
            throw RadioException.Argument("No row was given, so no file was written.");
        }

        List<PublisherLine> lines =
        [
            .. _rows.GroupBy(one => one.Row.Identity).SelectMany(device => Section([.. device])),
        ];
        if (_faults.Count == 0)
        {
            PublisherFile.Read(lines, _faults);
        }

        return _faults.Count == 0
            ? lines
            : throw PublisherFile.Refusal("No file was written, since the gateway would not take these rows.", _faults);
    }

    private static Row ReadRow(Arguments cells)
    {
        object? Cell(string column) =>
            cells.TryGetValue(column, out var value) && Values.Format(value).Trim().Length > 0 ? value : null;
        string? Text(string column) => Cell(column) is { } value ? Values.Format(value).Trim() : null;
        int? Byte(string column) =>
            Cell(column) is { } value ? Values.ToInteger(value, column, 0, byte.MaxValue) : null;
        int? Period(string column) =>
            Cell(column) is { } value ? Values.ToInteger(value, column, 1, LongestPeriodMs) : null;

        // A mistyped column would get its default in silence.
        if (
            cells.Keys.FirstOrDefault(name =>
                Cell(name) is not null && !Columns.Contains(name, StringComparer.OrdinalIgnoreCase)
            ) is
            { } unknown
        )
        {
            throw Names.Unknown(unknown, "a column of a publisher file", Columns);
        }

        var identity = ReadEui64Cell(Cell(nameof(Row.Identity)), nameof(Row.Identity));
        var keys = Text(nameof(Row.GatewayKeys));
        if (Columns.Except([nameof(Row.Identity), nameof(Row.GatewayKeys)]).All(column => Cell(column) is null))
        {
            return new() { Identity = identity, GatewayKeys = keys };
        }

        var code = Values.ToInteger(Cell(nameof(Row.Code)), nameof(Row.Code), 0, NotUsed - 1);
        var hasTrigger = Columns.Any(column =>
            column.StartsWith(nameof(Row.Trigger), StringComparison.Ordinal) && Cell(column) is not null
        );
        return new()
        {
            Identity = identity,
            GatewayKeys = keys,
            Burst = Byte(nameof(Row.Burst)) ?? 0,
            Command = Byte(nameof(Row.Command)) ?? ReadVariables,
            PeriodMs = Values.ToInteger(Cell(nameof(Row.PeriodMs)), nameof(Row.PeriodMs), 1, LongestPeriodMs),
            MaxPeriodMs = Period(nameof(Row.MaxPeriodMs)) ?? LongestPeriodMs,
            Slot = Byte(nameof(Row.Slot)),
            Code = code,
            Name = Text(nameof(Row.Name)) ?? $"Variable{code}",
            Classification = Byte(nameof(Row.Classification)) ?? 0,
            UnitCode = Byte(nameof(Row.UnitCode)) ?? NotUsed,
            Trigger = hasTrigger ? ReadTrigger(Text(nameof(Row.Trigger)) ?? "") : null,
            TriggerClassification = Byte(nameof(Row.TriggerClassification)) ?? 0,
            TriggerUnitCode = Byte(nameof(Row.TriggerUnitCode)) ?? NotUsed,
            TriggerLevel = Values.ToReal(Cell(nameof(Row.TriggerLevel)) ?? 0, nameof(Row.TriggerLevel)),
            SubDevice = Cell(nameof(Row.SubDevice)) is { } behind ? ReadEui64Cell(behind, nameof(Row.SubDevice)) : null,
            AskedPeriodMs = Period(nameof(Row.AskedPeriodMs)),
            GrantedPeriodMs = Period(nameof(Row.GrantedPeriodMs)),
        };
    }

    private static string ReadEui64Cell(object? value, string name) =>
        HexText.TryParse(Values.Format(value), out _) is { Length: NivisAddresses.Eui64Size } bytes
            ? HexText.Format(bytes, "")
            : throw Values.Refuse(value, name, "an EUI-64 of 16 hex digits");

    private static string ReadTrigger(string text) =>
        Triggers.ElementAtOrDefault((int)(Values.AsInteger(text) ?? -1))
        ?? Names.Pick(text, "a value of Trigger", Triggers);

    private static bool KeepsOverride(Row row) => row.AskedPeriodMs is not null && row.PeriodMs == row.GrantedPeriodMs;

    private static string Line(string key, params object?[] fields) =>
        $"{key} = {Values.Format(fields.Where(field => field is not null))}";

    /// <summary>The lines that all rows of a burst message share.</summary>
    private static List<string> Shared(Row row, int position)
    {
        var period = Seconds(KeepsOverride(row) ? row.AskedPeriodMs!.Value : row.PeriodMs!.Value);
        var subDevice = row.SubDevice is null ? null : Dashed(row.SubDevice);
        List<string> lines = [Line(Burst, row.Command, row.Burst, period, Seconds(row.MaxPeriodMs!.Value), subDevice)];
        if (KeepsOverride(row))
        {
            lines.Add(
                Line(
                    $"{Override}{position}",
                    (row.PeriodMs!.Value / 1000m).ToString("0.000", CultureInfo.InvariantCulture)
                )
            );
        }

        if (row.Trigger is not null)
        {
            var mode = Array.IndexOf(Triggers, row.Trigger);
            lines.Add(
                Line(
                    Trigger,
                    row.Command,
                    row.Burst,
                    mode,
                    row.TriggerClassification,
                    row.TriggerUnitCode,
                    row.TriggerLevel
                )
            );
        }

        return lines;
    }

    private List<PublisherLine> Section(List<(string Place, Row Row)> rows)
    {
        var (place, first) = rows[0];
        var bursts = rows.Where(one => one.Row.Burst is not null).GroupBy(one => one.Row.Burst);
        return
        [
            new(place, $"[{Dashed(first.Identity)}]"),
            .. bursts.SelectMany((burst, position) => BurstLines([.. burst], position)),
            .. rows.SelectMany(one => KeyLines(one.Place, one.Row))
                .GroupBy(line => line.Text)
                .Select(same => same.First()),
            new(place, ""),
        ];
    }

    private List<PublisherLine> BurstLines(List<(string Place, Row Row)> rows, int position)
    {
        var (firstPlace, first) = rows[0];
        WarnOfModemLimits(firstPlace, first);
        var shared = Shared(first, position);
        var lines = shared.ConvertAll(text => new PublisherLine(firstPlace, text));
        var freeSlots = new Queue<int>(
            Enumerable.Range(0, rows.Count).Where(slot => !rows.Exists(one => one.Row.Slot == slot))
        );
        foreach (var (place, row) in rows)
        {
            if (!Shared(row, position).SequenceEqual(shared))
            {
                _faults.Add(
                    $"{place}: It shares burst message {row.Burst} with {firstPlace}, "
                        + "so their command, periods and trigger must be the same."
                );
            }

            var slot = row.Slot ?? freeSlots.Dequeue();
            lines.Add(
                new(
                    place,
                    Line(Variable, row.Command, row.Burst, row.Code, row.Name, slot, row.Classification, row.UnitCode)
                )
            );
        }

        return lines;
    }

    private List<PublisherLine> KeyLines(string place, Row row)
    {
        var texts = (row.GatewayKeys ?? "").Split(KeySeparator).Select(text => text.Trim());
        List<PublisherLine> lines =
        [
            .. texts.Where(text => text.Length > 0).Select(text => new PublisherLine(place, text)),
        ];
        if (
            lines.Find(line =>
                line.IsSection || line.IsComment || line.Key is Burst or Variable or Trigger || IsOverride(line.Key)
            ) is
            { } own
        )
        {
            _faults.Add(
                $"{place}: '{Values.Shorten(own.Text)}' does not belong in GatewayKeys. Give it in its columns."
            );
        }

        return lines;
    }

    private void WarnOfModemLimits(string place, Row row)
    {
        if (row.Burst > LastModemBurst)
        {
            job.Warn($"{place}: Nivis's modem has only the burst messages 0 to {LastModemBurst}.");
        }

        if (row.PeriodMs < ModemPeriodsMs[^1] && !ModemPeriodsMs.Contains(row.PeriodMs.Value))
        {
            job.Warn(
                $"{place}: Nivis's modem moves a period of {row.PeriodMs} ms to one of {Values.Format(ModemPeriodsMs)}."
            );
        }
    }
}
