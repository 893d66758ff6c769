namespace RadioTools;

internal static class ReportStyle
{
    public const string Sheet = """
        :root{--ink:#1c2430;--soft:#566172;--rule:#dde2e8;--blue:#1f63b5;--red:#b3261e;--amber:#8a5a00;--green:#1b6e3c}
        *{box-sizing:border-box;-webkit-print-color-adjust:exact;print-color-adjust:exact}
        body{font:14px/1.45 "Segoe UI",Roboto,Helvetica,Arial,sans-serif;color:var(--ink);background:#fff}
        body{max-width:1060px;margin:32px auto;padding:0 20px}
        h1{font-size:2em;line-height:1.2;margin:0 0 .15em}
        h2{font-size:1.25em;margin:1.7em 0 .5em;padding-bottom:.15em;border-bottom:2px solid;break-after:avoid}
        h3{font-size:1em;margin:1em 0 .2em;break-after:avoid}
        p,figcaption{color:var(--soft);margin:.3em 0;overflow-wrap:anywhere}
        small{color:var(--soft);font-size:.88em;font-weight:400}
        .shared{break-after:avoid}
        .verdict{margin:1.2em 0 .8em;padding:.8em 1.2em;border-left:.5em solid;border-radius:.3em}
        .verdict strong{font-size:1.6em;line-height:1.3}
        .verdict p{color:var(--ink);margin:.1em 0}
        .failed{color:var(--red);background:#fcefee}
        .incomplete{color:var(--amber);background:#fdf5e1}
        .passed{color:var(--green);background:#e9f6ee}
        .tiles{display:flex;flex-wrap:wrap;gap:.6em}
        .tiles div{flex:1 1 auto;max-width:24em;border:1px solid #c8cfd8;border-radius:.3em;padding:.4em .9em}
        .tiles b{display:block;font-size:1.35em}
        .tiles i{display:block;color:var(--amber);font-style:normal}
        .tiles .bad{border-color:var(--red);color:var(--red)}
        .table{overflow-x:auto}
        table{border-collapse:collapse;width:100%;font-variant-numeric:tabular-nums}
        tr,figure{break-inside:avoid}
        th,td{text-align:left;padding:.25em .5em;border-bottom:1px solid var(--rule);vertical-align:top}
        th{font-size:.88em;color:var(--soft);vertical-align:bottom;border-color:#9aa5b3}
        .n{text-align:right}
        .n+td:not(.n),.n+th:not(.n){padding-left:1.2em}
        tbody tr:first-child{break-before:avoid}
        .bad td{color:var(--red);background:#fcefee}
        .open td{color:var(--amber)}
        .findings td{color:var(--ink);background:none;padding:.4em .5em;overflow-wrap:anywhere}
        .findings td:first-child{width:32%}
        .findings .bad b{color:var(--red)}
        .findings .open b{color:var(--amber)}
        .findings span{display:block}
        .charts{display:grid;grid-template-columns:repeat(auto-fill,minmax(min(440px,100%),1fr));gap:0 2em}
        .charts{margin-bottom:1em}
        .charts figcaption{margin:0}
        .pairs{columns:4 15em}
        .pairs div{break-inside:avoid;overflow-wrap:anywhere}
        figure{margin:0}
        svg{width:100%;height:auto;font-size:11px;fill:var(--ink)}
        figcaption{font-size:.88em}
        .map{display:block;margin:auto}
        .line{fill:none;stroke:currentColor;stroke-width:1.6;stroke-linecap:round;stroke-linejoin:round}
        .crowd{color:#9aa5b3;opacity:.55}
        .crowd .line{stroke-width:.7}
        .line.dot{stroke-width:4}
        .mark{fill:#4d86c9}
        .none{fill:var(--red)}
        .grid{stroke:var(--rule)}
        .edge{fill:none;stroke:#9aa5b3}
        .node{fill:#cfe2f9;stroke:var(--blue);stroke-width:1.5}
        .lost{fill:#fbe4e2;stroke:var(--red);stroke-width:3}
        .unasked{fill:#eee;stroke:#999}
        @page{margin:12mm 12mm 14mm;@bottom-right{content:counter(page) " / " counter(pages);font:8px sans-serif}}
        @media print{
        body{max-width:none;margin:0;padding:0;font-size:10px}
        .table{overflow:visible;column-gap:1.5em}
        .long{font-size:8.5px;line-height:1.25}
        .flow2{columns:2}
        .flow3{columns:3}
        th,td{padding:.12em .4em}
        .charts{grid-template-columns:1fr 1fr}
        .map{max-height:150mm}
        }
        """;
}
