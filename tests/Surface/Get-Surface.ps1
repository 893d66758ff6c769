# Gives the facts of each listing, as the imported module has them.
param([Parameter(Mandatory)] [string] $EmptyFolder)

$WarningPreference = $ProgressPreference = 'SilentlyContinue'

# Most results hold these, so their properties are listed once, under their own type.
$sharedParts = @{ Port = 'RadioPort'; Confirmation = 'DpaConfirmation' }

function Get-ParameterFact([Management.Automation.ParameterMetadata] $Parameter) {
    $sets = $Parameter.ParameterSets.Values
    "takes $($Parameter.ParameterType.ToString() -replace '\w+\.|`1')"
    @($sets.Position) -ge 0 | ForEach-Object { "at $_" }
    if ($sets.ValueFromPipeline -contains $true) { 'piped' }
    if ($sets.ValueFromPipelineByPropertyName -contains $true) { 'piped by name' }
    if ($sets.ValueFromRemainingArguments -contains $true) { 'takes the rest' }
    if ($sets.IsMandatory -contains $false) { 'optional' }
    $Parameter.Aliases | ForEach-Object { "alias $_" }
    $Parameter.Attributes.ValidValues | Where-Object { $_ } | ForEach-Object { "accepts $_" }
}

function Get-CmdletFact([Management.Automation.CommandInfo] $Command) {
    "$Command | exists"
    foreach ($parameter in $Command.Parameters.Values) {
        if ($parameter.Name -in [Management.Automation.PSCmdlet]::CommonParameters) { continue }
        if ($parameter.Name -in 'WhatIf', 'Confirm') {
            "$Command | -$($parameter.Name)"
            continue
        }
        foreach ($fact in @(Get-ParameterFact $parameter)) { "$Command -$($parameter.Name) | $fact" }
    }
}

# A null has no kind, so that it may gain a value.
function Get-JsonFact([string] $Owner, [string] $Name, [Text.Json.JsonElement] $Value) {
    $kind = "$($Value.ValueKind)" -replace 'True|False', 'Boolean'
    "$Owner | $Name"
    if ($kind -ne 'Null') { "$Owner | ${Name}:$kind" }
    if ($kind -eq 'Object') { Get-ObjectFact ($sharedParts[$Name] ?? "$Owner.$Name") $Value }
    if ($kind -eq 'Array' -and $Value.GetArrayLength()) { Get-JsonFact $Owner "$Name[]" $Value[0] }
}

function Get-ObjectFact([string] $Owner, [Text.Json.JsonElement] $Value) {
    foreach ($property in $Value.EnumerateObject()) { Get-JsonFact $Owner $property.Name $property.Value }
}

function Get-ResultName($Result) {
    $type = $Result -is [Management.Automation.PSCustomObject] ? $Result.PSTypeNames[0] : $Result.GetType().Name
    $type.Split('.')[-1]
}

$types, $checks, $shapes = @(), @(), [Collections.Generic.HashSet[string]]::new()
Push-Location $EmptyFolder
try {
    foreach ($group in (& "$PSScriptRoot/Calls.ps1").GetEnumerator()) {
        foreach ($call in $group.Value) {
            $results = @(& $call)
            $checks += @($results; $results.Checks).Where{ $_.Check }.ForEach{ "$($group.Key) | $($_.Check)" }
            foreach ($result in $results | Select-Object -First 2) {
                $types += $result.GetType()
                $json = [Text.Json.JsonDocument]::Parse([string] ($result | ConvertTo-Json -Depth 8))
                $shapes.UnionWith([string[]] (Get-ObjectFact (Get-ResultName $result) $json.RootElement))
            }
        }
        Get-RadioPort | Close-RadioPort
        Get-RadioSimulator | Stop-RadioSimulator
    }
}
finally { Pop-Location }

@{
    Cmdlets = Get-Command -Module RadioTools | ForEach-Object { Get-CmdletFact $_ }
    Checks  = $checks
    Json    = @($shapes)
    Types   = $types
}
