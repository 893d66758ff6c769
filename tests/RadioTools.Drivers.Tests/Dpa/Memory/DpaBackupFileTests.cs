using RadioTools.Dpa;

namespace RadioTools.Tests;

public class DpaBackupFileTests
{
    [Theory]
    [InlineData("[a]\n", "limit of 241 sections")]
    [InlineData("00 ", "limit of 65536 characters")]
    public void A_huge_file_is_refused_at_a_stated_limit(string piece, string limit)
    {
        using var folder = new Scratch();
        File.WriteAllText(folder["a.iqrfbkp"], string.Concat(Enumerable.Repeat(piece, 4_000_000)));
        var before = GC.GetAllocatedBytesForCurrentThread();
        Expect.Error(RadioErrorId.InvalidArgument, limit, () => DpaBackup.ReadFile(folder["a.iqrfbkp"]));
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 128 << 20);
    }

    [Fact]
    public void A_target_that_cannot_be_written_is_found_before_the_network_is_read()
    {
        using var folder = new Scratch();
        using var rig = new Rig("dpa");
        using var locked = new FileStream(folder["a.iqrfbkp"], FileMode.Create, FileAccess.Write, FileShare.None);
        Expect.Error(RadioErrorId.InvalidArgument, "Cannot write", () =>
            new DpaBackup(rig.Dpa).Save(rig.Job, folder["a.iqrfbkp"], null)
        );
        Assert.Equal(0, rig.Simulator.Requests);
    }

    [Fact]
    public void A_backup_and_the_copy_of_the_old_one_are_private()
    {
        using var folder = new Scratch();
        using var rig = new Rig("dpa");
        File.Copy(Repository.Path("tests/Samples/v1/dpa-416.iqrfbkp"), folder["a.iqrfbkp"]);
        new DpaBackup(rig.Dpa).Save(rig.Job, folder["a.iqrfbkp"], [1]);
        var files = Directory.GetFiles(folder[""]);
        Assert.Equal(2, files.Length);
        if (!OperatingSystem.IsWindows())
        {
            Assert.Equal(
                UnixFileMode.UserRead | UnixFileMode.UserWrite,
                File.GetUnixFileMode(files[0]) | File.GetUnixFileMode(files[1])
            );
        }
    }
}
