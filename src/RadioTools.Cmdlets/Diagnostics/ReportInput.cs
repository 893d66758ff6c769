namespace RadioTools.Cmdlets;

/// <summary>Turns piped results and errors into what the report reads, also as remoting delivers them.</summary>
internal static class ReportInput
{
    private const string RemoteComputer = "PSComputerName";

    public static ReportItem OfResult(PSObject result)
    {
        var types = result.TypeNames.Where(name => name.Contains("RadioTools.")).Select(name => name.Split('.')[^1]);
        var item = new ReportItem([.. types], name => ValueOf(result, name))
        {
            Has = name => Property(result, name) is not null,
            Notes = () => ReportNotes.Of(result),
        };

        // A search names what it found after its port.
        return item.Types.Contains(nameof(RadioDevice)) ? item.With("Port", item.Get("Name")) : item;
    }

    public static bool IsError(PSObject item) =>
        item.BaseObject is IContainsErrorRecord
        || item.TypeNames.Any(name => name.EndsWith(typeof(ErrorRecord).FullName!, StringComparison.Ordinal));

    public static ReportItem OfError(object error)
    {
        var record = Input.Base(error) is IContainsErrorRecord holder ? holder.ErrorRecord : error;
        var id = Values.Format(Input.Property(record, "FullyQualifiedErrorId")).Split(',')[0];
        var target = RadioTarget.Parse(TargetName(record));
        var label = DeviceLabels.OnError(record);
        var properties = new Arguments
        {
            [ReportItem.DeviceName] = label?.Name,
            [ReportItem.Site] = Input.Property(record, RemoteComputer) ?? Inner(record, "OriginInfo", RemoteComputer),
            ["Port"] = target.Port,
            ["Node"] = target.Node,
            ["Address"] = target.Address,
            ["ErrorId"] = id,
            ["Cause"] = Cause(record, target),
        };
        return new([CommonSections.Failure], name => properties.TryGetValue(name, out var value) ? value : null)
        {
            Notes = () => ReportNotes.AsText(label?.Notes ?? []),
        };
    }

    private static object? ValueOf(PSObject result, string name)
    {
        var value = Input.Unwrap(Property(result, name)?.Value);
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

    private static PSPropertyInfo? Property(PSObject result, string name) =>
        result.Properties[name == ReportItem.Site ? RemoteComputer : name];

    // A live record has its category as an object, and a serialized one as flat properties.
    private static string TargetName(object record) =>
        Values.Format(
            Input.Property(record, "ErrorCategory_TargetName") ?? Inner(record, "CategoryInfo", "TargetName")
        );

    private static string Cause(object record, RadioTarget target)
    {
        var message = UserFiles.Abridge(Values.Format(Inner(record, "Exception", "Message") ?? record));
        var prefix = $"{target.Port}: ";
        return message.StartsWith(prefix, StringComparison.Ordinal) ? message[prefix.Length..] : message;
    }

    private static object? Inner(object record, string outer, string inner) =>
        Input.Property(Input.Property(record, outer), inner);
}
