# Compiles the platyPS pages into the file that Get-Help reads. Without platyPS, it does the same by itself.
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

function Protect-Text([string] $Text) { [Security.SecurityElement]::Escape($Text) }

function Format-Paragraph([string] $Text) {
    foreach ($paragraph in $Text.Trim() -split '\r?\n\r?\n') {
        "<maml:para>$(Protect-Text ($paragraph -replace '\r?\n', ' ' -replace '`'))</maml:para>"
    }
}

function Format-Description([string] $Text) { "<maml:description>$(Format-Paragraph $Text)</maml:description>" }

function Format-Value([string] $Type) { "<command:parameterValue required='true'>$Type</command:parameterValue>" }

function Format-Choice([string] $List) {
    '<command:parameterValueGroup>'
    foreach ($choice in $List.Split(',').Trim()) { Format-Value $choice }
    '</command:parameterValueGroup>'
}

# A parameter has one YAML block, or one for each group of sets where it differs between them.
function Read-Parameter([string] $Name, [string] $Text) {
    $description = ($Text -split '```yaml')[0]
    foreach ($yaml in [regex]::Matches($Text, '(?s)```yaml(.+?)```')) {
        $facts = @{ Name = $Name; Description = $description }
        foreach ($line in [regex]::Matches($yaml.Groups[1].Value, '(?m)^(.+?): ?(.*?)\r?$')) {
            $facts[$line.Groups[1].Value] = $line.Groups[2].Value
        }
        $facts.Sets = $facts['Parameter Sets'].Split(',').Trim()
        $facts
    }
}

function Format-Parameter([hashtable] $Facts, [switch] $InSyntax) {
    "<command:parameter required='$($Facts.Required.ToLower())' position='$($Facts.Position.ToLower())'"
    "globbing='$($Facts['Accept wildcard characters'].ToLower())' pipelineInput='$($Facts['Accept pipeline input'])'"
    "aliases='$($Facts.Aliases ? $Facts.Aliases : 'none')'><maml:name>$($Facts.Name)</maml:name>"
    if (-not $InSyntax) { Format-Description $Facts.Description }
    if ($InSyntax -and $Facts['Accepted values']) { Format-Choice $Facts['Accepted values'] }
    if ($Facts.Type -ne 'SwitchParameter') { Format-Value $Facts.Type }
    "<dev:type><maml:name>$($Facts.Type)</maml:name></dev:type>"
    "<dev:defaultValue>$(Protect-Text $Facts['Default value'])</dev:defaultValue></command:parameter>"
}

# Outside the syntax, a parameter is required only if every set requires it, and has a position if any gives it one.
function Merge-Block([hashtable[]] $Blocks) {
    $merged = $Blocks[0].Clone()
    $merged.Required = "$($Blocks.Required -notcontains 'False')"
    $merged.Position = @($Blocks.Position | Sort-Object)[0]
    $merged
}

# As platyPS does, this ignores the page's SYNTAX section: there is a set for each name in the YAML blocks, and
# (All) counts only in a parameter's sole block.
function Format-Syntax([string] $Name, [hashtable[]] $Blocks) {
    $sets = @($Blocks.Sets) -ne '(All)' | Select-Object -Unique
    $shared = $Blocks.Where({ $_.Sets -eq '(All)' -and @($Blocks.Name -eq $_.Name).Count -eq 1 })
    foreach ($set in $sets ?? '(All)') {
        "<command:syntaxItem><maml:name>$Name</maml:name>"
        $members = $Blocks.Where({ $set -in $_.Sets -or $_ -in $shared }) | Sort-Object { $_.Position } -Stable
        foreach ($member in $members) { Format-Parameter $member -InSyntax }
        '</command:syntaxItem>'
    }
}

function Format-TypeList([string] $Text, [string] $Element) {
    "<command:${Element}s>"
    foreach ($type in (Split-Section $Text '###').GetEnumerator()) {
        "<command:$Element><dev:type><maml:name>$($type.Key)</maml:name></dev:type>"
        "$(Format-Description $type.Value)</command:$Element>"
    }
    "</command:${Element}s>"
}

function Format-Example([string] $Title, [string] $Text) {
    $null, $code, $remarks = $Text -split '```(?:powershell)?'
    "<command:example><maml:title>---- $(Protect-Text $Title) ----</maml:title>"
    "<dev:code>$(Protect-Text $code.Trim())</dev:code>"

    # Get-Help puts no empty line between a remark and the next title.
    "<dev:remarks>$(Format-Paragraph $remarks)$($remarks.Trim() ? '<maml:para />' * 2 : '')</dev:remarks>"
    '</command:example>'
}

function Format-Command([IO.FileInfo] $File) {
    $name = $File.BaseName
    $verb, $noun = $name.Split('-')
    $page = Split-Section ([IO.File]::ReadAllText($File.FullName)) '##'
    $parameters = @(
        foreach ($section in (Split-Section $page.PARAMETERS '###').GetEnumerator()) {
            if ($section.Key[0] -eq '-') { , @(Read-Parameter $section.Key.Substring(1) $section.Value) }
        }
    )

    "<command:command><command:details><command:name>$name</command:name>"
    "<command:verb>$verb</command:verb><command:noun>$noun</command:noun>"
    "$(Format-Description $page.SYNOPSIS)</command:details>$(Format-Description $page.DESCRIPTION)<command:syntax>"
    Format-Syntax $name @($parameters | ForEach-Object { $_ })
    '</command:syntax><command:parameters>'
    foreach ($blocks in $parameters) { Format-Parameter (Merge-Block $blocks) }
    '</command:parameters>'
    Format-TypeList $page.INPUTS inputType
    Format-TypeList $page.OUTPUTS returnValue
    '<command:examples>'
    foreach ($example in (Split-Section $page.EXAMPLES '###').GetEnumerator()) {
        Format-Example $example.Key $example.Value
    }
    '</command:examples><command:relatedLinks>'
    foreach ($link in [regex]::Matches($page['RELATED LINKS'], '\[(.+?)\]')) {
        "<maml:navigationLink><maml:linkText>$($link.Groups[1].Value)</maml:linkText><maml:uri /></maml:navigationLink>"
    }
    '</command:relatedLinks></command:command>'
}

$schema = 'http://schemas.microsoft.com/maml'
$lines = @(
    '<?xml version="1.0" encoding="utf-8"?>'
    "<helpItems schema='maml' xmlns='http://msh' xmlns:maml='$schema/2004/10'"
    "xmlns:command='$schema/dev/command/2004/10' xmlns:dev='$schema/dev/2004/10'>"
    foreach ($file in Get-ChildItem $Source -Filter '*-*.md') { Format-Command $file }
    '</helpItems>'
)
[IO.File]::WriteAllLines("$Destination/RadioTools.Cmdlets.dll-Help.xml", [string[]] $lines)
