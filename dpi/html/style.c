/* The page's style sheet: light, dark where the reader prefers it, and light again on paper. */
#include "html/page.h"

static const char *const rules[] = {
    ":root{color-scheme:light dark;--bg:#fff;--card:#f6f8fa;--ink:#1b2129;--dim:#59636e;"
    "--line:#d5dbe1;--link:#0b5cad;--bar:#4a7fb5;--pass:#17702f;--pass-bg:#e3f5e7;--fail:#c01c28;"
    "--fail-bg:#fde8e8;--warn:#855a00;--warn-bg:#fff3cd;--info:#0b5cad;--info-bg:#e4effb}",
    "@media screen and (prefers-color-scheme:dark){:root{--bg:#11151a;--card:#1a2028;--ink:#e4e9ef;"
    "--dim:#9aa5b1;--line:#343d48;--link:#79b8ff;--bar:#6ea3d8;--pass:#5fd17c;--pass-bg:#15301d;"
    "--fail:#ff8585;--fail-bg:#3d1a1d;--warn:#edc15a;--warn-bg:#382d10;--info:#79b8ff;"
    "--info-bg:#162a40}}",
    "*{box-sizing:border-box;print-color-adjust:exact;-webkit-print-color-adjust:exact}",
    "body{margin:0 auto;padding:24px;max-width:1120px;background:var(--bg);color:var(--ink);"
    "font:15px/1.45 system-ui,-apple-system,'Segoe UI',Roboto,Lato,sans-serif}",
    "a{color:var(--link);text-decoration:none}a:hover{text-decoration:underline}",
    "code,pre,.id{font-family:ui-monospace,Menlo,Consolas,'DejaVu Sans Mono',monospace;"
    "font-size:.9em}",
    "h1{margin:0;font-size:22px;line-height:1.25}h1,p,dd,h2,code{overflow-wrap:anywhere}",
    "h2{margin:32px 0 8px;padding-bottom:4px;font-size:19px;border-bottom:2px solid var(--line)}",
    "h3{margin:24px 0 6px;font-size:16px}h4{margin:0;font-size:15px}p{margin:6px 0}",
    "h2 small,h4 small,.dim,figcaption,dt{color:var(--dim);font-weight:400}",
    "h2 small,h4 small,.dim,figcaption{font-size:13.5px}",
    ".pass{--c:var(--pass);--b:var(--pass-bg)}.fail{--c:var(--fail);--b:var(--fail-bg)}"
    ".warn{--c:var(--warn);--b:var(--warn-bg)}.info{--c:var(--info);--b:var(--info-bg)}"
    ".none{--c:var(--dim);--b:var(--card)}",
    "header{display:flex;flex-wrap:wrap;gap:8px 20px;align-items:center;padding:16px 20px;"
    "border-radius:8px;background:var(--b);border-left:8px solid var(--c)}",
    "header>b{color:var(--c);font-size:30px;letter-spacing:.02em}header>div{flex:1 1 300px}"
    "header p{margin:2px 0 0}",
    "nav{display:flex;flex-wrap:wrap;gap:2px 18px;margin:10px 0;font-size:14px}",
    ".tag{padding:1px 8px;border-radius:10px;background:var(--b);color:var(--c);font-size:13px;"
    "font-weight:600;white-space:nowrap}",
    ".problem{display:flex;flex-wrap:wrap;gap:4px 20px;margin:8px 0;padding:8px 14px;"
    "border:1px solid var(--line);border-left:4px solid var(--c);border-radius:6px}",
    ".problem>div{flex:1 1 340px;min-width:0}.problem>svg{flex:0 1 500px}",
    "pre{margin:6px 0;overflow-x:auto;line-height:1.2}"
    "pre.text{padding:8px;border-radius:4px;background:var(--card);white-space:pre-wrap;"
    "overflow-wrap:anywhere}",
    "#scope{margin:12px 0}.sum{display:inline-block;color:var(--dim)}",
    ".scroll{overflow-x:auto}table{width:100%;border-collapse:collapse;font-size:14px;"
    "font-variant-numeric:tabular-nums}",
    "th,td{padding:4px 8px;border-bottom:1px solid var(--line);text-align:left;vertical-align:top}",
    "thead th{color:var(--dim);font-size:13px;vertical-align:bottom}tbody th{font-weight:400}",
    "tr.group th{padding-top:10px;font-weight:700}tr.none{color:var(--dim)}"
    "tr.fail td,tr.fail th{background:var(--b)}",
    ".n{text-align:right;white-space:nowrap}.w{white-space:nowrap}",
    ".matrix{table-layout:fixed;margin-bottom:20px}.matrix thead th:first-child{width:24%}"
    ".matrix td{background:var(--b,none);border:1px solid var(--line);text-align:right}"
    ".matrix td a{color:var(--c)}.matrix thead th+th{text-align:right}"
    ".matrix td.fail{font-weight:700}.matrix small{display:block;font-size:12px;color:var(--dim)}",
    ".matrix td.none{background:repeating-linear-gradient(135deg,var(--bg) 0 5px,var(--line) 5px "
    "6px);font-style:italic}.matrix td.none a{color:var(--ink)}",
    ".cards{display:grid;grid-template-columns:1fr 1fr;gap:10px;margin-top:8px}",
    ".card{min-width:0;padding:10px 14px;border:1px solid var(--line);border-radius:6px}"
    ".card.wide{grid-column:1/-1}.card:target,tr:target{outline:2px solid var(--link)}",
    ".card p{margin:2px 0;font-size:14px}.card .tag{float:right}"
    ".plots{margin-top:8px;display:flex;flex-wrap:wrap;gap:0 24px;align-items:center}.plots "
    "svg{flex:1 1 300px}",
    "svg{display:block;max-width:100%;height:auto;min-width:0}"
    "svg text{fill:var(--dim);font-size:12px}svg .mid{text-anchor:middle}"
    "svg .end{text-anchor:end}svg text.name{fill:var(--ink)}",
    "svg text.mark{fill:var(--c);font-weight:700}svg text.limit{fill:var(--ink)}",
    "svg path{fill:none}path.wave{stroke:var(--ink);stroke-width:1.6;stroke-linejoin:round}"
    "path.axis{stroke:var(--dim)}path.level{stroke:var(--line)}"
    "path.table{stroke:var(--dim);stroke-width:.7}",
    "path.mark{stroke:var(--c);stroke-width:1.4}path.limit{stroke:var(--ink);"
    "stroke-dasharray:4 3}rect.span{fill:var(--b)}rect.out{fill:var(--fail-bg)}",
    "rect.bin{fill:var(--bar)}rect.bad{fill:var(--fail)}"
    "svg path.worst{fill:var(--ink)}path.com{stroke:var(--bar)}path.seg{stroke:var(--pass)}",
    "figure{margin:10px 0}.glass{background:#c5d0b8;border-radius:6px}"
    ".glass path{fill:#10180f}.glass text{fill:#3c4836}.glass text.icon{fill:#10180f;"
    "font-size:15px;font-weight:700}",

    ".film{display:flex;flex-wrap:wrap;gap:8px}.film figure{margin:0}",
    "dl{display:grid;grid-template-columns:max-content minmax(0,1fr);gap:3px 20px;margin:8px 0;"
    "font-size:14px}dd{margin:0}summary{margin:10px 0;cursor:pointer;color:var(--link)}",
    ".sign{display:none}",
    "@media screen and (max-width:760px){body{padding:12px}.cards{grid-template-columns:1fr}"
    ".matrix,.matrix tbody{display:block}.matrix thead,.matrix td:empty{display:none}"
    ".matrix tr{display:grid;grid-template-columns:repeat(auto-fit,minmax(160px,1fr))}"
    ".matrix th{grid-column:1/-1}"
    ".matrix td:before{content:attr(data-part);display:block;font-size:12px}}",
    "@page{margin:14mm}",
    "@media print{body{padding:0;max-width:none;zoom:.68}nav,details:not([open]){display:none}"
    "a{color:inherit}.scroll{overflow:visible}h2,h3,h3+p,tr.group{break-after:avoid}"
    ".card,.problem,figure,tr,dl,.sign{break-inside:avoid}"
    ".sign{display:flex;gap:32px;margin-top:72px}"
    ".sign span{flex:1;border-top:1px solid var(--ink);color:var(--dim)}}",
};

void vk_html_style(FILE *out)
{
    fputs("<style>\n", out);
    for (size_t i = 0; i < VK_COUNT(rules); i++)
        fprintf(out, "%s\n", rules[i]);
    fputs("</style>\n", out);
}
