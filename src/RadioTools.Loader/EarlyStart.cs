using System.ComponentModel;
using System.Management.Automation;
using System.Reflection;

namespace RadioTools.Loader;

/// <summary>
/// The first of the module's code to run. A spare processor loads the cmdlets and runs their warm-up, while PowerShell
/// goes on with the import.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class EarlyStart : IModuleAssemblyInitializer
{
    private static int _isStarted;

    /// <summary>Once in a process, however many runspaces import the module.</summary>
    public void OnImport()
    {
        if (Environment.ProcessorCount > 1 && Interlocked.Exchange(ref _isStarted, 1) == 0)
        {
            new Thread(WarmUp) { IsBackground = true, Name = "RadioTools warm-up" }.Start();
        }
    }

    private static void WarmUp()
    {
        try
        {
            var warmUp = Assembly.LoadFrom(Builds.Find()).GetType("RadioTools.Cmdlets.WarmUp");
            warmUp.GetMethod("Run").Invoke(null, null);
        }
        catch (Exception)
        {
            // An error on this thread would end the shell. The import or a request meets it again, and reports it.
        }
    }
}
