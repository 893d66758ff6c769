using RadioTools.Dpa;

namespace RadioTools.Tests;

/// <summary>No write destroys what cannot be made again, and no nightly script piles up copies.</summary>
public sealed class OldFileTests : IDisposable
{
    private const string Sheet = "Name,Port,Node,TxPower,AccessPassword\nDoor,COM1,1,3,pump-house\n";

    private readonly Scratch _folder = new();
    private readonly List<string> _warnings = [];

    private Job Job => new() { Warnings = _warnings.Add };

    private string[] Files => [.. Directory.GetFiles(_folder[""]).Select(file => Path.GetFileName(file)).Order()];

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void An_export_keeps_the_sheet_whose_keys_and_wanted_values_it_lacks()
    {
        File.WriteAllText(_folder["a.csv"], Sheet);

        Export("Door,COM1,1,7");

        Assert.Equal(Sheet, File.ReadAllText(_folder["a.old1.csv"]));
        Assert.Contains("TxPower, AccessPassword of Door", Assert.Single(_warnings));
        Assert.DoesNotContain("pump-house", _warnings[0]);
    }

    [Fact]
    public void An_export_that_loses_nothing_keeps_nothing()
    {
        Export("Door,COM1,1,7");
        Export("Door,COM1,1,7\nHall,COM1,2,7");

        Assert.Equal(["a.csv"], Files);
        Assert.Empty(_warnings);
    }

    [Fact]
    public void Nights_of_changing_values_and_silent_nodes_make_no_pile()
    {
        var random = new Random(1);
        for (var night = 0; night < 60; night++)
        {
            var rows = Enumerable
                .Range(1, 30)
                .Select(node => $"N{node},COM1,{node},{(random.Next(9) == 0 ? "" : night)}");
            Export(string.Join("\n", rows));
        }

        Assert.InRange(Files.Length, 2, 5);
    }

    [Fact]
    public void The_warning_tells_when_a_copy_takes_the_place_of_an_older_one()
    {
        for (var night = 1; night <= 4; night++)
        {
            Export($"Door,COM1,1,{night}");
        }

        Assert.Equal([false, false, true], _warnings.Select(warning => warning.Contains("replaces the older copy")));
    }

    [Fact]
    public void A_trace_keeps_another_file_and_replaces_its_own()
    {
        File.WriteAllText(_folder["a.csv"], Sheet);
        for (var night = 0; night < 3; night++)
        {
            using var rig = new Rig("dpa", settings => settings with { TracePath = _folder["a.csv"] });
            rig.Dpa.Bonded(Job);
        }

        Assert.Equal(["a.csv", "a.old1.csv"], Files);
        Assert.Equal(Sheet, File.ReadAllText(_folder["a.old1.csv"]));
        Assert.Contains("no trace", Assert.Single(_warnings));
    }

    [Fact]
    public void A_coordinator_that_lost_its_bonds_does_not_replace_its_good_backup()
    {
        using var rig = new Rig("dpa?nodes=3");
        var (backup, path) = (new DpaBackup(rig.Dpa), _folder["a.iqrfbkp"]);
        backup.Save(Job, path, [0]);
        var good = File.ReadAllText(path);
        rig.Dpa.AskCoordinator<DpaResponse>(Job, "ClearAllBonds");

        backup.WarnOfLoss(Job, path, [0]);
        Assert.Equal(["a.iqrfbkp"], Files);
        backup.Save(Job, path, [0]);

        Assert.Equal(good, File.ReadAllText(_folder["a.old1.iqrfbkp"]));
        Assert.Equal(2, _warnings.Count(warning => warning.Contains("the bond of node 1, 2, 3")));
    }

    [Theory]
    [InlineData(true, "drops node(s) 4, 5,")]
    [InlineData(false, "dropped node(s) 4, 5.")]
    public void A_restore_names_the_nodes_that_it_drops(bool listsBonds, string warning)
    {
        using var small = new Rig("dpa?nodes=3");
        using var grown = new Rig("dpa?nodes=5");
        var path = _folder["a.iqrfbkp"];
        new DpaBackup(small.Dpa).Save(Job, path, [0]);
        File.WriteAllLines(
            path,
            [
                .. File.ReadAllLines(path)
                    .Where(line => listsBonds || !line.StartsWith("Bonds=", StringComparison.Ordinal)),
            ]
        );
        var restore = new DpaRestore(grown.Dpa);

        var devices = restore.Check(Job, path, null, anyVersion: false);
        Assert.Contains("4, 5", Assert.Single(_warnings));
        Assert.Single(restore.Restore(Job, path, devices));

        Assert.Contains(warning, _warnings[^1]);
    }

    private void Export(string rows)
    {
        var text = $"\uFEFF\"Name\",\"Port\",\"Node\",\"TxPower\"\n{rows}\n";
        new OldFile(_folder["a.csv"], ManifestItems.Kind).Replace(Job, text, ManifestItems.In(text)!);
    }
}
