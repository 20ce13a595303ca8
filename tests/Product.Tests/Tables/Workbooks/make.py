"""Writes pitfalls.xls and pitfalls.ods, which hold the same cells. It needs xlwt and odfpy."""
import datetime

import xlwt
from odf import office, opendocument, style, table, text

book = xlwt.Workbook()
hidden = book.add_sheet("Old")
hidden.visibility = 1
hidden.write(0, 0, "D")
hidden.write(1, 0, 999)
sheet = book.add_sheet("Items")
book.active_sheet = 1
for column, header in enumerate(["item", "D", "beta (%)"]):
    sheet.write(0, column, header)
for row, name in enumerate(["Café  au lait", "shown as percent", "error", "date", "merged", "below"], start=1):
    sheet.write(row, 0, name)
sheet.write(1, 1, 1.234)
sheet.write(1, 2, 5)
sheet.write(2, 2, 0.05, xlwt.easyxf(num_format_str="0%"))
sheet.row(3).set_cell_error(1, "#DIV/0!")
sheet.write(4, 1, datetime.date(2024, 1, 5), xlwt.easyxf(num_format_str="yyyy-mm-dd"))
sheet.write_merge(5, 6, 1, 1, 7)
book.save("pitfalls.xls")


def cell(*parts, **attributes):
    made, paragraph = table.TableCell(**attributes), text.P()
    for part in parts:
        paragraph.addText(part) if isinstance(part, str) else paragraph.addElement(part)
    if parts:
        made.addElement(paragraph)
    return made


def number(value, **attributes):
    return cell(str(value), valuetype="float", value=value, **attributes)


def add_sheet(name, rows, **attributes):
    made = table.Table(name=name, **attributes)
    for cells in rows:
        row = table.TableRow()
        for own in cells:
            row.addElement(cell(own, valuetype="string") if isinstance(own, str) else own)
        made.addElement(row)
    document.spreadsheet.addElement(made)


document = opendocument.OpenDocumentSpreadsheet()
unseen = style.Style(name="unseen", family="table")
unseen.addElement(style.TableProperties(display="false"))
document.automaticstyles.addElement(unseen)
commented, comment = cell("Café ", text.S(), "au lait", valuetype="string"), office.Annotation()
comment.addElement(text.P(text="a comment"))
commented.insertBefore(comment, commented.firstChild)
add_sheet("Old", [["D"], [number(999)]], stylename=unseen)
add_sheet("Items", [
    ["item", "D", "beta (%)"],
    [commented, number(1.234), number(5)],
    ["shown as percent", cell(), cell("5%", valuetype="percentage", value=0.05)],
    ["error", cell("#DIV/0!", valuetype="float", value=0, formula="of:=1/0")],
    ["date", cell("05/01/24", valuetype="date", datevalue="2024-01-05")],
    ["merged", number(7, numberrowsspanned=2)],
    ["below", table.CoveredTableCell()],
])
document.save("pitfalls.ods")
