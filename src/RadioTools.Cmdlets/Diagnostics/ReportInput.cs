namespace RadioTools.Cmdlets;

/// <summary>Turns a piped result or error into a fact, whether it is live, deserialized, or from a CSV or JSON.</summary>
internal static class ReportInput
{
    private const string RemoteComputer = "PSComputerName";

    /// <summary>The properties under which a reading, or the script that logged it, may give its time.</summary>
    public static readonly string[] TimeProperties = ["Time", "Timestamp", "Date"];

    /// <returns>Null for a kind of object that the report has no place for.</returns>
    public static Fact? Read(PSObject item)
    {
        if (IsError(item))
        {
            return OfError(item.BaseObject is IContainsErrorRecord holder ? holder.ErrorRecord : item);
        }

        var types = item
            .TypeNames.Where(name => name.Contains("RadioTools."))
            .Select(name => name.Split('.')[^1])
            .ToList();
        var section = Array.Find(ReportLayout.Sections, section => Takes(section, types, item));
        var fact = section is null
            ? OfOtherResult(item, types)
            : FactReader.Read(section.FactType, name => ValueOf(item, name));
        if (item.BaseObject is RadioResult { ClockStart: { } start })
        {
            fact?.ClockStep = SteadyTime.StepSince(start);
        }

        fact?.Site = Text(item, RemoteComputer);
        fact?.Device = DeviceOf(item, types, section is { NamesDevice: true });
        return fact;
    }

    /// <summary>Only in a log of readings is a column named Date sure to be the time, and not a note.</summary>
    public static object? TimeOf(PSObject item, Fact fact) =>
        fact is ReadingFact
            ? TimeProperties.Select(name => ValueOf(item, name)).FirstOrDefault(time => time is not (null or ""))
            : ValueOf(item, "Time") as DateTime?;

    public static bool IsError(PSObject item) =>
        item.BaseObject is IContainsErrorRecord
        || item.TypeNames.Any(name => name.EndsWith(typeof(ErrorRecord).FullName!, StringComparison.Ordinal));

    private static bool Takes(ReportSection section, List<string> types, PSObject item) =>
        types.Count > 0
            ? section.Types.Any(types.Contains)
            : section.Shapes.Any(shape => shape.Split(' ').All(name => item.Properties[name] is not null));

    /// <summary>A result that has no section may still show that its device was silent.</summary>
    private static Fact? OfOtherResult(PSObject item, List<string> types)
    {
        var responded = Values.AsBoolean(ValueOf(item, "Responded"));
        if (types.Contains(nameof(RadioLinkSample)))
        {
            return new ExchangeFact(responded);
        }

        return types.Count > 0 && responded is false
            ? new ErrorFact(nameof(RadioErrorId.Timeout), Finding.Silence.Text)
            : null;
    }

    private static ErrorFact OfError(object record)
    {
        var id = Text(record, "FullyQualifiedErrorId").Split(',')[0];
        var message = Input.Property(Input.Property(record, "Exception"), "Message") ?? record;
        var site = Input.Property(record, RemoteComputer)
            ?? Input.Property(Input.Property(record, "OriginInfo"), RemoteComputer);
        var device = PipedInput.OfError(record);
        return new(id, UserFiles.Abridge(Values.Format(message)))
        {
            Device = Named(device, device.Name),
            Site = Values.Format(site),
        };
    }

    private static DeviceRef DeviceOf(PSObject item, List<string> types, bool hasDeviceName)
    {
        if (types.Contains(nameof(RadioDevice)))
        {
            // A search names what it found after its port.
            return new() { Port = Text(item, "Name") };
        }

        var isFromRow = item.Properties[ManifestColumns.DeviceName] is not null;
        var device = isFromRow ? ReportNotes.Completed(PipedInput.Read(item), item) : PipedInput.Locate(item);
        var name = Text(item, ManifestColumns.DeviceName);
        return Named(device, name.Length == 0 && hasDeviceName ? Text(item, "Name") : name);
    }

    /// <summary>A row with no name goes by its port's, which is no name for a report.</summary>
    private static DeviceRef Named(DeviceRef device, string? name)
    {
        string?[] standIns =
        [
            "",
            device.Port,
            $"{device.Port} {device}",
            $"{device} of {device.Port}",
            $"node {device.Address} of {device.Port}",
        ];
        return device with { Name = standIns.Contains(name) ? null : name };
    }

    private static object? ValueOf(PSObject result, string name)
    {
        var value = Input.Unwrap(result.Properties[name]?.Value);
        return name == nameof(RadioProvisioningResult.Changes) && value is List<object?> changes
            ? changes.ConvertAll(DescribeChange)
            : value;
    }

    /// <summary>A change that came through JSON has its properties, but has lost its text.</summary>
    private static string DescribeChange(object? change)
    {
        object? Part(string name) => Input.Unwrap(Input.Property(change, name));

        return Part(nameof(RadioSettingChange.Name)) is string name
            ? RadioSettingChange.Describe(name, Part("OldValue"), Part("NewValue"), Values.Format(Part("Status")))
            : Values.Format(change);
    }

    private static string Text(object item, string property) =>
        Values.Format(Input.Base(Input.Property(item, property)));
}
