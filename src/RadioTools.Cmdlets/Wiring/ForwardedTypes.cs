using System.Runtime.CompilerServices;
using RadioTools;

// RadioTools.Sites loads on first use. These let a script name the types that it has or forwards before that.
[assembly: TypeForwardedTo(typeof(RadioHealthResult))]
[assembly: TypeForwardedTo(typeof(RadioManifestFault))]
[assembly: TypeForwardedTo(typeof(RadioProvisioningResult))]
[assembly: TypeForwardedTo(typeof(RadioSetting))]
[assembly: TypeForwardedTo(typeof(RadioSettingChange))]
[assembly: TypeForwardedTo(typeof(RadioSettingDrift))]
