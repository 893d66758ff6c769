namespace RadioTools;

/// <summary>Finds what a copied row leaves behind: one radio with two values, or one value on two devices.</summary>
internal static class ManifestConflicts
{
    public static void Warn(Job job, IReadOnlyList<ManifestRow> rows)
    {
        if (ShortList.Of(DifferentValues(rows)) is { } conflicts)
        {
            const string Remedy = "The later row wins, and every run writes both. Check their Port and Node.";
            job.Warn($"One radio is given different values in {conflicts}. {Remedy}");
        }

        if (ShortList.Of(SharedValues(rows)) is { } duplicates)
        {
            job.Warn($"Two devices are given the same value, where each needs a unique one, in {duplicates}.");
        }

        WarnOfTwins(job, rows);
    }

    /// <summary>An import warns too, since a filter may leave the next cmdlet only one of the two rows.</summary>
    public static void WarnOfTwins(Job job, IReadOnlyList<ManifestRow> rows)
    {
        // A line that ends before its device has had a warning of its own.
        var whole = rows.Where(row => row is not { Source.IsCutShort: true, Task.IsLocal: true });
        if (ShortList.Of(SharedAddresses(whole)) is { } twins)
        {
            job.Warn($"Rows of different names are one device, in {twins}. Check their Port, Node and Address.");
        }
    }

    /// <summary>Equal for the rows that may be about one device.</summary>
    private static (Endpoint Port, string Device) PlaceOf(ManifestRow row) =>
        (row.Port.Endpoint, row.Task.Device.Place);

    private static IEnumerable<string> DifferentValues(IReadOnlyList<ManifestRow> rows)
    {
        var duplicates = new DuplicateSettings<int>();
        foreach (var row in rows.Where(row => !row.Task.Device.IsAmbiguous))
        {
            foreach (var wanted in row.Task.Wanted.Values)
            {
                var other = duplicates.Add(PlaceOf(row), row.Task.Identity, wanted, row.Number);
                if (other is not null && !SettingDefinition.AreEqual(other.Value, wanted.Value))
                {
                    yield return $"rows {other.Row} and {row.Number} ({wanted.Setting.Name})";
                }
            }
        }
    }

    private static IEnumerable<string> SharedValues(IReadOnlyList<ManifestRow> rows)
    {
        var first = new Dictionary<(string? Protocol, string Value), ManifestRow>();
        foreach (var row in rows)
        {
            foreach (var value in UniqueValues(row.Task))
            {
                if (!first.TryGetValue((row.Port.Protocol, value), out var other))
                {
                    first[(row.Port.Protocol, value)] = row;
                }
                else if (!PlaceOf(other).Equals(PlaceOf(row)))
                {
                    yield return $"rows {other.Number} and {row.Number} ({value})";
                }
            }
        }
    }

    private static IEnumerable<string> UniqueValues(DeviceTask task)
    {
        var source = task switch
        {
            { Device.Address: not null } => "Address",
            { Code: not null } => "Code of",
            _ => "Identity",
        };
        var settings = task
            .Wanted.Values.Where(value => value.Setting.IsUnique)
            .Select(value => $"{value.Setting.Name} {Values.Format(value.Value)}");
        return task.Identity is null ? settings : settings.Prepend($"{source} {task.Identity}");
    }

    /// <summary>Units take turns on a bench's cable, but an address belongs to one device.</summary>
    private static IEnumerable<string> SharedAddresses(IEnumerable<ManifestRow> rows)
    {
        static bool AreTwo(ManifestRow one, ManifestRow other) =>
            one.Task.Identity is null || other.Task.Identity is null || one.Task.Device.Address is not null
                ? one.IsNamed && other.IsNamed && one.Task.Name != other.Task.Name
                : one.Task.Identity != other.Task.Identity;

        return from place in rows.GroupBy(PlaceOf)
            let first = place.First()
            from row in place.Where(row => AreTwo(first, row))
            let column = row.Task.IsNode ? "Node" : "Address"
            let device = row.Task.IsLocal ? "the radio on the cable" : $"{column} {place.Key.Device}"
            select $"rows {first.Number} and {row.Number} ({device})";
    }
}
