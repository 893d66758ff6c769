namespace RadioTools.Tests;

internal static class Expect
{
    public static RadioException Error(RadioErrorId id, string words, Action work)
    {
        var error = Assert.Throws<RadioException>(work);
        Assert.Equal((id, true, error.Message), (error.ErrorId, error.Message.Contains(words), error.Message));
        return error;
    }
}

/// <summary>A folder that goes with its test.</summary>
internal sealed class Scratch : IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("radiotools");

    public string this[string name] => Path.Combine(_folder.FullName, name);

    public void Dispose() => _folder.Delete(recursive: true);
}
