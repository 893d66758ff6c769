# Turns the README and the manual's pages into the about_ topics that Get-Help shows.
param([Parameter(Mandatory)] [string] $Destination)

$repository = Split-Path (Split-Path $PSScriptRoot)
$width = 100
$indent = '    '

# large-networks.md becomes about_RadioTools_Large_Networks.
function Get-TopicName([string] $Page) {
    $name = [IO.Path]::GetFileNameWithoutExtension($Page)
    if ($name -eq 'README') { return 'about_RadioTools' }
    'about_RadioTools_' + [cultureinfo]::InvariantCulture.TextInfo.ToTitleCase($name).Replace('-', '_')
}

# A link to another page becomes the name to ask Get-Help for.
function Format-Link([string] $Label, [string] $Target) {
    $page = $Target.Split('#')[0]
    switch -Regex ($page) {
        '^https?:' { return "$Label ($Target)" }
        'en-US/RadioTools\.md$' { return "$Label (Get-Command -Module RadioTools)" }
        'en-US/|CONTRIBUTING' { return $Label }
        '\.md$' { return "$Label ($(Get-TopicName $page))" }
        default { return $Label }
    }
}

function Format-Inline([string] $Text) {
    $linked = $Text -replace '\[([^\[\]]+)\]\(([^) ]+)\)', { Format-Link $_.Groups[1].Value $_.Groups[2].Value }
    $linked -replace '`([^`]+)`|\*\*', '$1' -replace '\\\|', '|'
}

function Format-Wrapped([string] $Text, [string] $First, [string] $Rest = $First) {
    $room = $width - $Rest.Length
    $prefix = $First
    foreach ($line in [regex]::Matches((Format-Inline $Text), "\S(.{0,$($room - 1)}(?=\s|$)|\S*)")) {
        $prefix + $line.Value
        $prefix = $Rest
    }
}

# A table is too wide for a console, so each row becomes its first cell, with the others below it.
function Format-TableRow([string[]] $Lines) {
    $rows = foreach ($line in $Lines -notmatch '^[-|: ]+$') { , ($line.Trim() -split '(?<!\\)\|').Trim() }
    $headings = $rows[0]
    $last = $headings.Count - 2
    Format-Wrapped "$($headings[1..$last] -ne '' -join ' / '):" $indent
    foreach ($cells in $rows | Select-Object -Skip 1) {
        if ($cells[1]) { Format-Wrapped $cells[1] "$indent  " }
        for ($column = 2; $column -le $last; $column++) {
            $label = $last -gt 2 -and $headings[$column] ? "$($headings[$column]): " : ''
            if ($cells[$column]) { Format-Wrapped "$label$($cells[$column])" "$indent      " "$indent        " }
        }
    }
}

# Code must run when it is pasted, and a here-string cannot be indented.
function Format-Code([string[]] $Lines) {
    $margin = ($Lines -match '^[''"]@') ? '' : "$indent$indent"
    $Lines -notmatch '^\s*```' -replace '^(?=.)', $margin
}

function Format-Block([string] $Block) {
    $lines = $Block -split '\n'
    switch -Regex ($Block) {
        '^\s*```' { return Format-Code $lines }
        '^#' { return (Format-Inline $Block.TrimStart('#', ' ')).ToUpperInvariant() }
        '^\s*\|' { return Format-TableRow $lines }
        '^<img.* alt="(.+?)"' { return Format-Wrapped "(A picture: $($Matches[1]))" $indent }
    }
    foreach ($item in $Block -split '\n(?=\s*(?:-|\d+\.) )') {
        $hanging = ' ' * [regex]::Match($item, '^(-|\d+\.) ').Length
        Format-Wrapped ($item -replace '\s*\n\s*', ' ') $indent "$indent$hanging"
    }
}

# A block is fenced code, a heading, or the lines up to an empty one.
$blockPattern = '(?m)^ *```(?s:.+?)^ *```|^#.+|^.+(?:\n(?! *```|#).+)*'
foreach ($page in Get-Item "$repository/README.md", "$repository/docs/*.md") {
    $name = Get-TopicName $page.Name
    $title, $blocks = [regex]::Matches([IO.File]::ReadAllText($page).Replace("`r", ''), $blockPattern).Value
    $lines = @(
        'TOPIC', "$indent$name", ''
        'SHORT DESCRIPTION', "$indent$(Format-Inline $title.TrimStart('#', ' '))", ''
        'LONG DESCRIPTION'
        foreach ($block in $blocks) { Format-Block $block; '' }
    )

    # Windows PowerShell needs the byte order mark to read UTF-8.
    [IO.File]::WriteAllLines("$Destination/$name.help.txt", [string[]] $lines, [Text.UTF8Encoding]::new($true))
}
