# Compiles the platyPS pages into the file that Get-Help reads.
param(
    [Parameter(Mandatory)] [string] $Source,
    [Parameter(Mandatory)] [string] $Destination
)

$null = New-Item $Destination -ItemType Directory -Force
if (Get-Module platyPS -ListAvailable) {
    $null = New-ExternalHelp -Path $Source -OutputPath $Destination -Force
    return
}

function Split-Section([string] $Text, [string] $Mark) {
    $parts = [regex]::Split($Text, "(?m)^$Mark (.+?)\r?$")
    $sections = [ordered]@{}
    for ($i = 1; $i -lt $parts.Count; $i += 2) { $sections[$parts[$i]] = $parts[$i + 1].Trim() }
    $sections
}

function ConvertTo-Xml([string] $Text) { [Security.SecurityElement]::Escape($Text) }

function ConvertTo-Paragraph([string] $Text) {
    -join $(foreach ($paragraph in $Text -split '\r?\n\r?\n') { "<maml:para>$(ConvertTo-Xml ($paragraph -replace '\r?\n', ' ' -replace '`'))</maml:para>" })
}

function ConvertTo-Parameter([string] $Name, [string] $Text) {
    $description, $yaml = $Text -split '```(?:yaml)?'
    $facts = @{}
    foreach ($line in $yaml -split '\r?\n') { if ($line -match '^(.+?): ?(.*)$') { $facts[$Matches[1]] = $Matches[2] } }
    $value = if ($facts.Type -ne 'SwitchParameter') { "<command:parameterValue required=`"true`">$($facts.Type)</command:parameterValue>" }
    "<command:parameter required=`"$($facts.Required.ToLower())`" globbing=`"$($facts['Accept wildcard characters'].ToLower())`" pipelineInput=`"$($facts['Accept pipeline input'])`" " +
    "position=`"$($facts.Position.ToLower())`" aliases=`"$($facts.Aliases ? $facts.Aliases : 'none')`"><maml:name>$Name</maml:name><maml:description>$(ConvertTo-Paragraph $description.Trim())</maml:description>" +
    "$value<dev:type><maml:name>$($facts.Type)</maml:name></dev:type><dev:defaultValue>$(ConvertTo-Xml $facts['Default value'])</dev:defaultValue></command:parameter>"
}

function ConvertTo-Syntax([string] $Name, [string] $Line) {
    $parameters = foreach ($match in [regex]::Matches($Line, '(\[)?(\[)?-(\w+)(\](?= <))?(?: <([\w\[\]]+)>)?')) {
        $isPositional = $match.Groups[4].Success
        $isRequired = -not $match.Groups[$isPositional ? 2 : 1].Success
        $value = if ($match.Groups[5].Success) { "<command:parameterValue required=`"true`">$($match.Groups[5].Value)</command:parameterValue>" }
        "<command:parameter required=`"$("$isRequired".ToLower())`" position=`"$($isPositional ? $match.Index : 'named')`"><maml:name>$($match.Groups[3].Value)</maml:name>$value</command:parameter>"
    }
    "<command:syntaxItem><maml:name>$Name</maml:name>$(-join $parameters)</command:syntaxItem>"
}

function ConvertTo-TypeList([string] $Text, [string] $Element) {
    $types = Split-Section $Text '###'
    -join $(foreach ($type in $types.Keys) { "<command:$Element><dev:type><maml:name>$type</maml:name></dev:type><maml:description>$(ConvertTo-Paragraph $types[$type])</maml:description></command:$Element>" })
}

$commands = foreach ($file in Get-ChildItem $Source -Filter '*-*.md') {
    $name = $file.BaseName
    $page = Split-Section ([IO.File]::ReadAllText($file.FullName)) '##'
    $parameters = Split-Section $page.PARAMETERS '###'
    $examples = Split-Section $page.EXAMPLES '###'
    "<command:command><command:details><command:name>$name</command:name><command:verb>$($name.Split('-')[0])</command:verb><command:noun>$($name.Split('-')[1])</command:noun>"
    "<maml:description>$(ConvertTo-Paragraph $page.SYNOPSIS)</maml:description></command:details><maml:description>$(ConvertTo-Paragraph $page.DESCRIPTION)</maml:description><command:syntax>"
    foreach ($syntax in [regex]::Matches($page.SYNTAX, '(?s)```(.+?)```')) { ConvertTo-Syntax $name $syntax.Groups[1].Value.Replace($name, '') }
    '</command:syntax><command:parameters>'
    foreach ($key in $parameters.Keys) { if ($key[0] -eq '-') { ConvertTo-Parameter $key.Substring(1) $parameters[$key] } }
    "</command:parameters><command:inputTypes>$(ConvertTo-TypeList $page.INPUTS inputType)</command:inputTypes>"
    "<command:returnValues>$(ConvertTo-TypeList $page.OUTPUTS returnValue)</command:returnValues><command:examples>"
    foreach ($title in $examples.Keys) {
        $null, $code, $remarks = $examples[$title] -split '```(?:powershell)?'
        "<command:example><maml:title>---- $(ConvertTo-Xml $title) ----</maml:title><dev:code>$(ConvertTo-Xml $code.Trim())</dev:code><dev:remarks>$(ConvertTo-Paragraph $remarks.Trim())</dev:remarks></command:example>"
    }
    '</command:examples><command:relatedLinks>'
    foreach ($link in [regex]::Matches($page['RELATED LINKS'], '\[(.+?)\]')) { "<maml:navigationLink><maml:linkText>$($link.Groups[1].Value)</maml:linkText><maml:uri /></maml:navigationLink>" }
    '</command:relatedLinks></command:command>'
}

$schema = 'http://schemas.microsoft.com/maml'
[IO.File]::WriteAllLines("$Destination/RadioTools.Cmdlets.dll-Help.xml", [string[]] @(
        '<?xml version="1.0" encoding="utf-8"?>'
        "<helpItems schema=`"maml`" xmlns=`"http://msh`" xmlns:maml=`"$schema/2004/10`" xmlns:command=`"$schema/dev/command/2004/10`" xmlns:dev=`"$schema/dev/2004/10`">"
        $commands
        '</helpItems>'
    ))
