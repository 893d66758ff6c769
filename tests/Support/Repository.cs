namespace RadioTools.Tests;

/// <summary>Finds files by their place in the checkout.</summary>
internal static class Repository
{
    public static string Path(string relative)
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists($"{folder!.FullName}/RadioTools.psd1"))
        {
            folder = folder.Parent;
        }

        return System.IO.Path.GetFullPath(relative, folder.FullName);
    }
}
