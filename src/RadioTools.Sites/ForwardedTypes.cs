using System.Runtime.CompilerServices;
using RadioTools;

// A program compiled against 0.1 looks for these in Drivers, and one compiled against 0.2.0 looks here.
[assembly: TypeForwardedTo(typeof(RadioManifestFault))]
[assembly: TypeForwardedTo(typeof(RadioProvisioningResult))]
[assembly: TypeForwardedTo(typeof(RadioSetting))]
[assembly: TypeForwardedTo(typeof(RadioSettingChange))]
[assembly: TypeForwardedTo(typeof(RadioSettingDrift))]
