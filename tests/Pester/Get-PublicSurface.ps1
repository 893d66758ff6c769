# Prints what scripts may rely on. After adding to it, save this output as PublicSurface.txt.
Import-Module "$PSScriptRoot/../../RadioTools.psd1"
$common = [Management.Automation.PSCmdlet]::CommonParameters

foreach ($command in Get-Command -Module RadioTools | Sort-Object Name) {
    $own = $command.Parameters.Values | Where-Object Name -NotIn $common | Sort-Object Name
    $parameters = foreach ($parameter in $own) {
        $position = ($parameter.ParameterSets.Values.Position | Measure-Object -Maximum).Maximum
        "-$($parameter.Name)$(if ($position -ge 0) { "@$position" })"
        $parameter.Aliases | Where-Object { $_ -notin 'wi', 'cf' } | ForEach-Object { "-$_" }
    }
    "$command $parameters"
}

# Assemblies load on first use, and naming a type of each is a use.
$null = [RadioTools.RadioHealthResult], (Get-Command Start-RadioSimulator).OutputType
$hooks = 'EarlyStart', 'ModuleCleanup', 'ModuleStart'
$types = [AppDomain]::CurrentDomain.GetAssemblies() | Where-Object FullName -Like 'RadioTools.*' |
    ForEach-Object GetExportedTypes |
    Where-Object { -not $_.IsSubclassOf([Management.Automation.Cmdlet]) -and $_.Name -notin $hooks }
foreach ($type in $types | Sort-Object FullName) {
    $members = $type.GetMembers('Public, Instance, Static, DeclaredOnly') |
        Where-Object { -not $_.IsSpecialName -and $_.Name -ne 'ToString' } | ForEach-Object Name | Sort-Object -Unique
    $base = if ($type.BaseType.Namespace -like 'RadioTools*') { " :$($type.BaseType.Name)" }
    "$($type.FullName) $members$base".TrimEnd()
}
