# No cmdlet but Import-Module is used here: each other one would load a module, and slow every start.
$root = if ([IO.Directory]::Exists("$PSScriptRoot/net8.0")) { $PSScriptRoot } else { "$PSScriptRoot/../../out" }
$target = 'net472'
if ($PSEdition -eq 'Core') {
    $target = "compiled-$([Environment]::Version.Major)-$([Runtime.InteropServices.RuntimeInformation]::RuntimeIdentifier)"
    if (-not [IO.Directory]::Exists("$root/$target")) { $target = 'net8.0' }
}
if (-not [IO.Directory]::Exists("$root/$target")) {
    throw 'RadioTools is not built yet. In its folder, run: dotnet tool restore && dotnet pwsh ./build.ps1'
}
Import-Module "$root/$target/RadioTools.Cmdlets.dll"
