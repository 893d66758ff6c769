# No cmdlet but Import-Module is used here: each other one would load a module, and slow every start.
$target = if ($PSEdition -eq 'Core') { 'net8.0' } else { 'net472' }
$assembly = "$PSScriptRoot/$target/RadioTools.Cmdlets.dll"
if (-not [IO.File]::Exists($assembly)) {
    $assembly = [IO.Path]::GetFullPath("$PSScriptRoot/../../out/$target/RadioTools.Cmdlets.dll")
}
if (-not [IO.File]::Exists($assembly)) {
    throw 'RadioTools is not built yet. In its folder, run: dotnet tool restore && dotnet pwsh ./build.ps1'
}
Import-Module $assembly
