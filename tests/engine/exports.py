"""Invented tables in the shapes that other programs export. All hold the same demand.

Item A sold 4 on 15 January 2025 and 3 on 17 February. Item B sold 5 on 15 January and 2 on
20 February. In each table, ";" separates cells and a line break separates rows.
"""

# ruff: noqa: E501

BY_DAY = [
    ("A", "2025-01-15", 4),
    ("A", "2025-02-17", 3),
    ("B", "2025-01-15", 5),
    ("B", "2025-02-20", 2),
]
BY_MONTH = [(item, f"{day[:8]}01", quantity) for item, day, quantity in BY_DAY]

# These tell everything that the reader needs.
DAILY = {
    "sap_list": """
Material;Material Description;Plant;Movement Type;Material Document;Item;Posting Date;Document Date;Entry Date;Qty in Un. of Entry;Unit of Entry;Amount in LC
A;Axe;1000;261;4900000001;1;15.01.2025;14.01.2025;16.01.2025;6,000-;PC;60,00-
A;Axe;1000;262;4900000002;1;15.01.2025;14.01.2025;16.01.2025;2,000;PC;20,00
A;Axe;1000;601;4900000003;2;17.02.2025;17.02.2025;18.02.2025;3,000-;PC;30,00-
A;;;;;;;;;7,000-;PC;70,00-
B;Bolt;1000;201;4900000004;1;15.01.2025;15.01.2025;15.01.2025;5,000-;KG;5,00-
B;Bolt;1000;261;4900000005;3;20.02.2025;20.02.2025;20.02.2025;2,000-;KG;2,00-
B;;;;;;;;;7,000-;KG;7,00-
;;;;;;;;;14,000-;;77,00-""",
    "sap_german_unsigned": """
Material;Materialkurztext;BwA;Buch.dat.;Menge in ErfassME;EME
A;Axt;261;15.01.2025;6;ST
A;Axt;262;15.01.2025;2;ST
A;Axt;261;17.02.2025;3;ST
B;Bolzen;601;15.01.2025;5;ST
B;Bolzen;601;20.02.2025;2;ST
*;;;;18;ST""",
    "sap_hierarchy": """
Material;Material Description;;;;
SLoc;MvT;Mat. Doc.;Pstng Date;Quantity in UnE;EUn
A;Axe
0001;261;4900000001;15.01.2025;4-;PC
0001;261;4900000002;17.02.2025;3-;PC
B;Bolt
0001;261;4900000003;15.01.2025;5-;PC
0001;261;4900000004;20.02.2025;2-;PC
* Total;;;;14-;PC""",
    "dynamics_sales": """
Posting Date;Entry Type;Document Type;Document No.;Item No.;Description;Quantity;Invoiced Quantity;Remaining Quantity;Sales Amount (Actual)
1/15/2025;Sale;Sales Shipment;102001;A;Axe;-5;-5;0;50.00
1/15/2025;Sale;Sales Return Receipt;107001;A;Axe;1;0;1;-10.00
1/15/2025;Sale;Sales Shipment;102001;B;Bolt;-5;-5;0;5.00
2/17/2025;Sale;Sales Invoice;103002;A;Axe;-3;-3;0;30.00
2/20/2025;Sale;Sales Shipment;102003;B;Bolt;-2;0;0;2.00""",
    "dynamics_invoice_lines": """
Document No.;Posting Date;Type;No.;Description;Quantity;Unit Price
103001;1/15/2025;Item;A;Axe;4;10.00
103001;1/15/2025;Item;B;Bolt;5;1.00
103002;2/17/2025;Item;A;Axe;3;10.00
103003;2/20/2025;Item;B;Bolt;2;1.00""",
    "netsuite": """
Example Ltd
Sales by Item Detail
January 1, 2025 - February 28, 2025

Item;Type;Date;Document Number;Description;Qty. Sold;Unit Price;Revenue
Inventory Item
A
;Invoice;1/15/2025;INV1;Axe;4;$10.00;$40.00
;Cash Sale;2/17/2025;CS2;Axe;3;$10.00;$30.00
Total - A;;;;;7;;$70.00
B
;Invoice;1/15/2025;INV1;Bolt;6;$1.00;$6.00
;Credit Memo;1/15/2025;CM1;Bolt;-1;$1.00;($1.00)
;Invoice;2/20/2025;INV3;Bolt;2;$1.00;$2.00
Total - B;;;;;7;;$7.00
Total - Inventory Item;;;;;14;;$77.00
Total;;;;;14;;$77.00""",
    "quickbooks": """
Example Ltd
Sales by Product/Service Detail
January - February, 2025

;Date;Transaction Type;Num;Name;Memo/Description;Qty;Sales Price;Amount;Balance
Tools
   A
;01/15/2025;Invoice;1001;Acme;Sharp;4.00;10.00;40.00;40.00
;02/17/2025;Sales Receipt;1003;Brill;Sharp;3.00;10.00;30.00;70.00
   Total for A;;;;;;7.00;;$70.00
Total for Tools;;;;;;7.00;;$70.00
B
;01/15/2025;Invoice;1001;Acme;;5.00;1.00;5.00;5.00
;02/20/2025;Invoice;1004;Acme;;3.00;1.00;3.00;8.00
;02/20/2025;Refund;1005;Acme;;-1.00;1.00;-1.00;7.00
Total for B;;;;;;7.00;;$7.00
TOTAL;;;;;;14.00;;$77.00

Monday, Mar 03, 2025 09:00:00 AM GMT-8 - Accrual Basis""",
    "sage": """
Product Sales
Stock Code:;A;Description:;Axe
No;Type;Date;Ref;Details;Qty;Net
1;SI;15/01/2025;501;Acme;4;40.00
2;SI;17/02/2025;502;Brill;3;30.00
;;;;;7;70.00
Stock Code:;B;Description:;Bolt
No;Type;Date;Ref;Details;Qty;Net
3;SI;15/01/2025;501;Acme;5;5.00
4;SI;20/02/2025;503;Acme;3;3.00
5;SC;20/02/2025;504;Acme;1;1.00
;;;;;9;9.00""",
    "tally": """
Example Traders
Sales Register
1-Jan-25 to 28-Feb-25
Date;Particulars;Voucher Type;Voucher No.;Quantity;Rate;Value
15-Jan-25;Acme;Sales;1;9 Nos;;45.00
;A;;;4 Nos;10.00/Nos;40.00
;B;;;5 Nos;1.00/Nos;5.00
17-Feb-25;Brill;Sales;2;4 Nos;;40.00
;A;;;4 Nos;10.00/Nos;40.00
17-Feb-25;Brill;Credit Note;1;1 Nos;;10.00
;A;;;1 Nos;10.00/Nos;10.00
20-Feb-25;Acme;Sales;3;2 Nos;;2.00
;B;;;2 Nos;1.00/Nos;2.00
;Grand Total;;;16 Nos;;97.00""",
    "register": """
Voucher Date;Due Date;Party Name;Item Group;Item Name;Item Alias;Item HSN;Item Batch;Actual Quantity;Billed Quantity;Alternate Quantity;Free Quantity;Rate
15-01-2025;15-03-2025;Acme;Tools;A;x;8201;L1;4;4;1;0;10
15-01-2025;15-03-2025;Acme;Tools;B;y;7318;L2;5;5;1;1;1
17-02-2025;17-04-2025;Brill;Tools;A;x;8201;L3;3;3;1;0;10
20-02-2025;20-04-2025;Acme;Tools;B;y;7318;L4;2;2;1;0;1""",
    "in_and_out": """
Date;Item Name;Inwards;;Outwards;;Closing;
;;Quantity;Value;Quantity;Value;Quantity;Value
2025-01-02;A;50;500;;;50;500
2025-01-15;A;;;4;40;46;460
2025-01-15;B;;;5;5;10;10
2025-02-17;A;;;3;30;43;430
2025-02-20;B;;;2;2;8;8""",
    "shopify_orders": """
Name;Email;Financial Status;Paid at;Fulfillment Status;Total;Created at;Lineitem quantity;Lineitem name;Lineitem price;Lineitem sku;Lineitem fulfillment status;Billing Name;Cancelled at
#1001;a@example.com;paid;2025-01-16 10:00:00 -0500;fulfilled;45.00;2025-01-15 10:00:00 -0500;4;Axe;10.00;A;fulfilled;Ann;
#1001;a@example.com;;;;;2025-01-15 10:00:00 -0500;5;B;1.00;;fulfilled;;
#1002;b@example.com;paid;;unfulfilled;99.00;2025-01-20 10:00:00 -0500;9;Axe;10.00;A;pending;Bob;2025-01-21 10:00:00 -0500
#1002;b@example.com;;;;;2025-01-20 10:00:00 -0500;9;B;1.00;;pending;;
#1003;b@example.com;refunded;;fulfilled;10.00;2025-01-22 10:00:00 -0500;1;Axe;10.00;A;fulfilled;Bob;
#1004;c@example.com;partially_refunded;;fulfilled;30.00;2025-02-17 10:00:00 -0500;3;Axe;10.00;A;fulfilled;Cy;
#1005;c@example.com;pending;;unfulfilled;2.00;2025-02-20 10:00:00 -0500;2;B;1.00;;pending;Cy;""",
    "shopify_sales": """
day;sale_kind;product_id;product_title;variant_sku;ordered_item_quantity;returned_item_quantity;net_quantity;net_sales
2025-01-15;order;711;Axe;A;5;0;5;50.00
2025-01-15;return;711;Axe;A;0;-1;-1;-10.00
2025-01-15;order;712;Bolt;B;5;0;5;5.00
2025-01-15;order;;;;0;0;0;4.90
2025-02-17;order;711;Axe;A;3;0;3;30.00
2025-02-20;order;712;Bolt;B;2;0;2;2.00""",
    "amazon_orders": """
amazon-order-id;purchase-date;last-updated-date;order-status;product-name;sku;asin;item-status;quantity;item-price
1-1;2025-01-15T10:00:00+00:00;2025-01-18T10:00:00+00:00;Shipped;Axe;A;B01;Shipped;4;40.0
1-2;2025-01-15T11:00:00+00:00;2025-01-19T10:00:00+00:00;Shipped;Bolt;B;B02;Shipped;5;5.0
1-3;2025-01-16T11:00:00+00:00;2025-01-19T10:00:00+00:00;Cancelled;Bolt;B;B02;;7;
1-4;2025-02-17T10:00:00+00:00;2025-02-18T10:00:00+00:00;Shipped;Axe;A;B01;Shipped;3;30.0
1-5;2025-02-20T10:00:00+00:00;2025-02-21T10:00:00+00:00;Pending;Bolt;B;B02;Unshipped;2;2.0""",
    "amazon_payments": """
Includes Amazon Marketplace and Fulfillment by Amazon transactions
All amounts in USD, unless specified
date/time;settlement id;type;order id;sku;description;quantity;product sales;total
Jan 15, 2025 1:23:45 AM PST;11;Order;1-1;A;Axe;5;50.00;42.00
Jan 15, 2025 2:23:45 PM PST;11;Refund;1-1;A;Axe;1;-10.00;-8.00
Jan 15, 2025 3:23:45 PM PST;11;Order;1-2;B;Bolt;5;5.00;4.00
Jan 16, 2025 3:23:45 PM PST;11;Service Fee;;;Subscription;;0;-39.99
Jan 18, 2025 3:23:45 PM PST;11;Transfer;;;To account;;0;-100.00
Feb 17, 2025 1:23:45 AM PST;12;Order;1-4;A;Axe;3;30.00;25.00
Feb 20, 2025 1:23:45 AM PST;12;Order;1-5;B;Bolt;2;2.00;1.00""",
    "till": """
Date;Time;Category;Item;Qty;SKU;Gross Sales;Payment Type;Event Type;Customer Name;Count
2025-01-15;09:00:00;Tools;A;5.0;;$50.00;Bank transfer;Payment;;5
2025-01-15;09:30:00;Tools;A;-1.0;;-$10.00;Credit;Refund;;-1
2025-01-15;10:00:00;Tools;B;5.0;;$5.00;Cash;Payment;Ann;5
2025-02-17;09:00:00;Tools;A;3.0;;$30.00;Cash;Payment;;3
2025-02-20;09:00:00;Tools;B;2.0;;$2.00;Cash;Payment;;2""",
    "till_with_receipt_totals": """
Date;Receipt Number;Line Type;Quantity;Description;Sku
2025-01-15 10:00;1;Sale;10;5 X Axe + 5 X Bolt;
2025-01-15 10:00;1;Sale Line;5;Axe;A
2025-01-15 10:00;1;Sale Line;5;Bolt;B
2025-01-15 10:00;1;Payment;;Cash;
2025-01-15 10:05;2;Void;-1;Axe;A
2025-02-17 10:00;3;Sale Line;3;Axe;A
2025-02-20 10:00;4;Sale Line;2;B;""",
    "returns_as_a_status": """
Date;Item;Qty;Status
2025-01-15;A;5;Sold
2025-01-15;A;-1;Returned
2025-01-15;B;5;Sold
2025-01-16;B;9;Cancelled
2025-01-17;B;-9;Cancelled
2025-02-17;A;3;Sold
2025-02-20;B;2;Sold""",
    "dates_as_headings": """
Product;Customer;Quantity
2025-01-15
A;Acme;4
B;Acme;5
2025-01-15 Total;;9
2025-02-17
A;Brill;3
2025-02-20
B;Acme;2""",
    "woocommerce": """
Order Number;Order Status;Order Date;Item #;Item Name;Quantity (- Refund);Item Cost
1;Completed;2025-01-15 10:00;1;A;4;10
1;Completed;2025-01-15 10:00;2;B;5;1
2;Failed;2025-01-16 10:00;1;B;8;1
3;Processing;2025-02-17 10:00;1;A;3;10
4;Completed;2025-02-20 10:00;1;B;2;1""",
    "power_bi": """
Sales[Day];Sales[Title];Sales[Amount paid];Sales[Quantity]
2025-01-15;A;40.5;4
2025-01-15;B;5.5;5
2025-02-17;A;30.5;3
2025-02-20;B;2.5;2""",
    "power_bi_hierarchy": """
Date - Year;Date - Quarter;Date - Month;Date - Day;Customer[Name];Product[Name];Sum of Units
2025;Qtr 1;January;15;Acme;A;4
2025;Qtr 1;January;15;Acme;B;5
2025;Qtr 1;February;17;Brill;A;3
2025;Qtr 1;February;20;Acme;B;2

Applied filters: Year is 2025""",
    "odoo_order_lines": """
Order Reference;Order Date;Customer;Status;Order Lines/Product;Order Lines/Quantity
S00001;2025-01-15 10:00:00;Acme;Sales Order;A;4
;;;;B;5
S00002;2025-01-16 10:00:00;Acme;Quotation;A;8
;;;;B;8
S00003;2025-02-17 10:00:00;Brill;Sales Order;A;3
S00004;2025-02-20 10:00:00;Acme;Sales Order;B;2""",
    "odoo_grouped_list": """
Date;Reference;Product;From;To;Quantity;Unit;Status
January 2025 (3);;;;;10;;
    A (2);;;;;5;;
2025-01-15 10:00:00;WH/OUT/00001;A;WH/Stock;Partners/Customers;4;Units;Done
2025-01-16 10:00:00;WH/OUT/00002;A;WH/Stock;Partners/Customers;1;Units;Cancelled
    B (1);;;;;5;;
2025-01-15 10:00:00;WH/MO/00001;B;WH/Stock/Shelf 1;Virtual Locations/Production;5;Units;Done
February 2025 (3);;;;;7;;
    A (2);;;;;5;;
2025-02-17 10:00:00;WH/OUT/00003;A;WH/Stock;Partners/Customers;4;Units;Done
2025-02-17 11:00:00;WH/IN/00001;A;Partners/Customers;WH/Stock;1;Units;Done
    B (1);;;;;2;;
2025-02-20 10:00:00;WH/OUT/00004;B;WH/Stock;Partners/Customers;2;Units;Done""",
    "french": """
Date de facture;Date d'échéance;Type de document;N° pièce;Code article;Désignation;Qté facturée;Prix unitaire
15/01/2025;15/02/2025;Facture;F1;A;Hache;5;10,00
15/01/2025;15/02/2025;Avoir;A1;A;Hache;1;10,00
15/01/2025;15/02/2025;Facture;F1;B;Boulon;5;1,00
16/01/2025;16/02/2025;Devis;D1;B;Boulon;50;1,00
17/02/2025;17/03/2025;Facture;F2;A;Hache;3;10,00
20/02/2025;20/03/2025;Facture;F3;B;Boulon;2;1,00""",
    "chinese": """
日期;商品编码;商品名称;数量
2025年1月15日;A;斧;4
2025年1月15日;B;螺栓;5
2025年2月17日;A;斧;3
2025年2月20日;B;螺栓;2""",
    "diary": """
Date;Item;Qty
2025-01-15;A;4
;B;5
2025-02-17;A;3
;B;0
2025-02-20;B;2""",
}

MONTHLY = {
    "odoo_pivot_products_under_dates": """
;Total;
;Qty Ordered;Untaxed Total
Total;14;77
     January 2025;9;45
          A;4;40
          B;5;5
     February 2025;5;32
          A;3;30
          B;2;2""",
    "odoo_pivot_dates_under_products": """
;Gesamt
;Menge
Gesamt;14
     A;7
          Januar 2025;4
          Februar 2025;3
     B;7
          Januar 2025;5
          Februar 2025;2""",
    "odoo_pivot_dates_across": """
;Total;;;;;
;January 2025;;February 2025;;;
;Count;Qty Delivered;Count;Qty Delivered;Count;Qty Delivered
Total;2;9;2;5;4;14
     Tools;1;4;1;3;2;7
          A;1;4;1;3;2;7
     Parts;1;5;1;2;2;7
          B;1;5;1;2;2;7""",
    "odoo_pivot_products_across": """
;Total;;
;A;B;
;Quantity;Quantity;Quantity
Total;7;7;14
     2025;7;7;14
          January 2025;4;5;9
          February 2025;3;2;5""",
    "odoo_pivot_all_across": """
;Total;;;;
;January 2025;;February 2025;;
;A;B;A;B;
;Quantity;Quantity;Quantity;Quantity;Quantity
Total;4;5;3;2;14""",
    "excel_compact": """
Row Labels;Sum of Qty
A;7
Jan-25;4
Feb-25;3
B;7
Jan-25;5
Feb-25;2
Grand Total;14""",
    "excel_compact_years": """
Row Labels;Sum of Qty
2025;14
  Jan;9
    A;4
    B;5
  Feb;5
    A;3
    B;2
Grand Total;14""",
    "excel_categories": """
Sum of Qty;Column Labels
Row Labels;Jan-25;Feb-25;Grand Total
Tools;9;5;14
  A;4;3;7
  B;5;2;7
Grand Total;9;5;14""",
    "excel_tabular": """
Product;Month;Sum of Qty
A;Jan-25;4
;Feb-25;3
A Total;;7
B;Jan-25;5
;Feb-25;2
B Total;;7
Grand Total;;14""",
    "power_bi_matrix": """
Year;Month;Product;Quantity
2025;January;A;4
;;B;5
;;Total;9
;February;A;3
;;B;2
;;Total;5
Total;;;14""",
}

# These mix demand with other rows, so the planner must confirm which kinds count.
LEDGERS = {
    "sap": """
Material;Posting Date;Movement Type;Quantity
A;14.01.2025;101;500
A;15.01.2025;261;-4
B;15.01.2025;601;-5
B;16.01.2025;311;-30
A;17.02.2025;261;-3
B;20.02.2025;261;-2""",
    "dynamics": """
Buchungsdatum;Postenart;Artikelnr.;Menge
14.01.2025;Einkauf;A;500
15.01.2025;Verkauf;A;-4
15.01.2025;Verbrauch;B;-5
16.01.2025;Umlagerung;B;-30
17.02.2025;Verkauf;A;-3
20.02.2025;Verkauf;B;-2""",
    "dynamics_operations": """
Item number;Physical date;Financial date;Reference;Number;Quantity
A;1/14/2025;1/30/2025;Purchase order;P1;500
A;1/15/2025;1/30/2025;Sales order;S1;-4
B;1/15/2025;1/30/2025;Sales order;S1;-5
A;2/17/2025;2/28/2025;Sales order;S2;-3
B;2/20/2025;2/28/2025;Sales order;S3;-2""",
    "orders_and_their_invoices": """
Date;Type;Item;Quantity
2025-01-10;Sales Order;A;7
2025-01-10;Sales Order;B;7
2025-01-15;Invoice;A;4
2025-01-15;Invoice;B;5
2025-02-17;Invoice;A;3
2025-02-20;Invoice;B;2""",
    "unsigned_spanish": """
Fecha;Artículo;Concepto;Cantidad
14/01/2025;A;Entrada;500
15/01/2025;A;Salida;4
15/01/2025;B;Salida;5
17/02/2025;A;Salida;3
20/02/2025;B;Salida;2""",
    "amazon": """
Date;FNSKU;MSKU;Title;Event Type;Quantity
01/14/2025;X1;A;Axe;Receipts;500
01/15/2025;X1;A;Axe;Shipments;-4
01/15/2025;X2;B;Bolt;Shipments;-5
01/16/2025;X2;B;Bolt;WhseTransfers;-30
02/17/2025;X1;A;Axe;Shipments;-3
02/20/2025;X2;B;Bolt;Shipments;-2""",
    "own_codes": """
Date;Item;Transaction Type;Qty
2025-01-14;A;RCT-PO;500
2025-01-15;A;ISS-SO;-4
2025-01-15;B;ISS-WO;-5
2025-02-17;A;ISS-SO;-3
2025-02-20;B;ISS-SO;-2""",
    "one_unknown_type": """
Date;Item;Document Type;Qty
2025-01-14;A;XX;500
2025-01-15;A;XX;-4
2025-01-15;B;XX;-5
2025-02-17;A;XX;-3
2025-02-20;B;XX;-2""",
    "types_with_different_signs": """
Date;Item;Type;Qty
2025-01-15;A;Sale;4
2025-01-15;B;Consumption;-5
2025-02-17;A;Sale;3
2025-02-20;B;Sale;2""",
    "signs_only": """
Date;Item;Qty
2025-01-14;A;500
2025-01-15;A;-4
2025-01-15;B;-5
2025-02-17;A;-3
2025-02-20;B;-2""",
    "odoo_references": """
Date;Reference;Product;Quantity
2025-01-14;WH/IN/00001;A;500
2025-01-14;Product Quantity Updated;B;90
2025-01-15;WH/OUT/00001;A;4
2025-01-15;WH/OUT/00001;B;5
2025-02-17;WH/OUT/00002;A;3
2025-02-20;WH/OUT/00003;B;2""",
}
