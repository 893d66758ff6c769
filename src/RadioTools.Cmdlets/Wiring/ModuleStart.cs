using System.ComponentModel;

namespace RadioTools.Cmdlets;

/// <summary>What the import runs on the pipeline's thread. The loader has started the warm-up by then.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class ModuleStart : IModuleAssemblyInitializer
{
    public void OnImport()
    {
        TabHook.Install();
        MakeTypesKnown();
    }

    /// <summary>
    /// PowerShell knows a type by its name only once its assembly is loaded. A first request needs these three anyway;
    /// the types of Sites are forwarded.
    /// </summary>
    private static void MakeTypesKnown()
    {
        Type[] oneOfEach = [typeof(RadioException), typeof(RadioPort), typeof(RadioSimulator)];
        GC.KeepAlive(oneOfEach);
    }
}
