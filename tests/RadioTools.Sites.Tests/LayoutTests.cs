using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace RadioTools.Tests;

/// <summary>The rules of docs/architecture.md that a compiler does not hold.</summary>
public class LayoutTests
{
    private static readonly string[] Families = [.. Catalog.Families.Select(family => family.Protocol)];

    [Theory]
    [InlineData("Codecs")]
    [InlineData("Drivers", "Codecs")]
    [InlineData("Captures", "Drivers")]
    [InlineData("Sites", "Drivers")]
    [InlineData("Simulators", "Drivers")]
    [InlineData("Cmdlets", "Captures", "Simulators", "Sites")]
    public void References_point_one_way(string project, params string[] expected)
    {
        var file = XDocument.Load(Repository.Path($"src/RadioTools.{project}/RadioTools.{project}.csproj"));
        var referenced = file.Descendants("ProjectReference")
            .Select(reference => reference.Attribute("Include")!.Value.Split('.')[^2]);
        Assert.Equal(expected, referenced.Order());
    }

    [Fact]
    public void Only_the_cmdlets_know_powershell_and_the_codecs_know_no_port_or_thread()
    {
        static string ReferencesOf(Type type) =>
            string.Join(" ", type.Assembly.GetReferencedAssemblies().Select(name => name.Name));

        Type[] belowCmdlets =
        [
            typeof(RadioMessage),
            typeof(RadioPort),
            typeof(CaptureReader),
            typeof(RadioHealthResult),
            typeof(Simulators.RadioSimulator),
        ];
        Assert.All(belowCmdlets, type => Assert.DoesNotContain("Automation", ReferencesOf(type)));
        Assert.DoesNotMatch(@"System\.(IO\.Ports|Net|Threading\.Thread)", ReferencesOf(typeof(RadioMessage)));
    }

    [Fact]
    public void A_family_is_named_only_in_its_own_folders_and_in_the_wiring()
    {
        var strays =
            from path in Directory.EnumerateFiles(Repository.Path("src"), "*.cs", SearchOption.AllDirectories)
            let folders = Path.GetRelativePath(Repository.Path("src"), path).Split(Path.DirectorySeparatorChar)
            where !folders.Contains("Wiring")
            let code = File.ReadAllText(path)
            from family in Families.Except(folders)
            where
                Regex.IsMatch(
                    code,
                    $@"using RadioTools\.{family};|\b{family}\.{family}[A-Z]|(typeof\(|new ){family}[A-Z]"
                )
            select $"{Path.GetFileName(path)} names {family}";
        Assert.Empty(strays);
    }

    [Fact]
    public void A_dpa_version_is_a_bare_number_only_in_the_table_of_features()
    {
        var bare = new Regex(@"[Vv]ersion(\([^()]*\))? (is )?[<>=]=? ?[234]\d\d\b");
        var files = Directory.EnumerateFiles(Repository.Path("src"), "*.cs", SearchOption.AllDirectories);
        Assert.DoesNotContain(files, path => bare.IsMatch(File.ReadAllText(path)));
    }
}
