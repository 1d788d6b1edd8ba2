-- A library as format 2 stores it. Never change it: each later format must open it whole.
PRAGMA auto_vacuum = FULL;
CREATE TABLE books (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    name TEXT NOT NULL UNIQUE COLLATE NOCASE,
    named INTEGER NOT NULL,
    used REAL NOT NULL,
    page INTEGER, word INTEGER,
    bookmark_page INTEGER, bookmark_word INTEGER
);
INSERT INTO "books" VALUES(1,'Lock',1,1790000000.5,2,2,1,12);
CREATE TABLE pages (
    book INTEGER NOT NULL REFERENCES books ON DELETE CASCADE,
    number INTEGER NOT NULL,
    source TEXT,
    lines TEXT,
    PRIMARY KEY (book, number)
);
INSERT INTO "pages" VALUES(1,1,'5e5e5e5e5e5e5e5e5e5e5e5e5e5e5e5e5e5e5e5e5e5e5e5e5e5e5e5e5e5e5e5e','[[1,"running-header",[0.05,0.05,0.16,0.08],"en",[["LOCK",[0.05,0.05,0.1,0.08],0.98,false,false],["NOTES",[0.11,0.05,0.16,0.08],0.98,false,false]],[],[]],[2,"heading",[0.05,0.1,0.22,0.13],"en",[["Tolls",[0.05,0.1,0.1,0.13],0.98,false,false],["and",[0.11,0.1,0.16,0.13],0.98,false,false],["Doses",[0.17,0.1,0.22,0.13],0.98,false,false]],[],[]],[3,"paragraph",[0.05,0.15,0.7,0.18],"en",[["The",[0.05,0.15,0.1,0.18],0.98,false,false],["keeper",[0.11,0.15,0.16,0.18],0.98,false,false],["takes",[0.17,0.15,0.22,0.18],0.98,false,false],["25",[0.23,0.15,0.28,0.18],0.6,false,true],["mg",[0.29,0.15,0.34,0.18],0.98,false,false],["at",[0.35,0.15,0.4,0.18],0.98,false,false],["noon.",[0.41,0.15,0.46,0.18],0.98,false,false],["He",[0.47,0.15,0.52,0.18],0.98,false,false],["came",[0.53,0.15,0.58,0.18],0.98,false,false],["on",[0.59,0.15,0.64,0.18],0.98,false,false],["Tuesday.",[0.65,0.15,0.7,0.18],0.98,false,false]],[],[]],[4,"table-row",[0.05,0.2,0.1,0.23],"en",[["Vessel",[0.05,0.2,0.1,0.23],0.98,false,false],["Length",[0.05,0.2,0.1,0.23],0.98,true,false],["Toll",[0.05,0.2,0.1,0.23],0.98,true,false]],[1,1,1],["Vessel","Length","Toll"]],[5,"table-row",[0.05,0.25,0.1,0.28],"en",[["Canoe",[0.05,0.25,0.1,0.28],0.98,false,false],["\u00a31.50",[0.05,0.25,0.1,0.28],0.6,true,true]],[1,0,1],["Vessel","Length","Toll"]],[6,"table-row",[0.05,0.3,0.16,0.33],"en",[["Coal",[0.05,0.3,0.1,0.33],0.98,false,false],["barge",[0.11,0.3,0.16,0.33],0.98,false,false],["22",[0.05,0.3,0.1,0.33],0.98,true,false],["m",[0.11,0.3,0.16,0.33],0.98,false,false],["\u00a39.00",[0.05,0.3,0.1,0.33],0.98,true,false]],[2,2,1],["Vessel","Length","Toll"]],[7,"paragraph",[0.05,0.35,0.58,0.38],"en",[["The",[0.05,0.35,0.1,0.38],0.98,false,false],["gate",[0.11,0.35,0.16,0.38],0.98,false,false],["had",[0.17,0.35,0.22,0.38],0.98,false,false],["stuck,",[0.23,0.35,0.28,0.38],0.98,false,false],["and",[0.29,0.35,0.34,0.38],0.98,false,false],["the",[0.35,0.35,0.4,0.38],0.98,false,false],["water",[0.41,0.35,0.46,0.38],0.98,false,false],["was",[0.47,0.35,0.52,0.38],0.98,false,false],["ris-",[0.53,0.35,0.58,0.38],0.98,false,false]],[],[]],[8,"page-number",[0.05,0.4,0.1,0.43],"en",[["11",[0.05,0.4,0.1,0.43],0.98,false,false]],[],[]]]');
INSERT INTO "pages" VALUES(1,2,NULL,'[[1,"paragraph",[0.05,0.05,0.46,0.08],"en",[["ing",[0.05,0.05,0.1,0.08],0.98,false,false],["fast.",[0.11,0.05,0.16,0.08],0.98,false,false],["Dr.",[0.17,0.05,0.22,0.08],0.98,false,false],["Voss",[0.23,0.05,0.28,0.08],0.98,false,false],["rang",[0.29,0.05,0.34,0.08],0.98,false,false],["at",[0.35,0.05,0.4,0.08],0.98,false,false],["nine.",[0.41,0.05,0.46,0.08],0.98,false,false]],[],[]],[2,"unreadable",[0.1,0.4,0.9,0.45],"en",[],[],[]],[3,"list-item",[0.05,0.15,0.28,0.18],"en",[["\u2612",[0.05,0.15,0.1,0.18],0.98,false,false],["Paid",[0.11,0.15,0.16,0.18],0.98,false,false],["\u2610",[0.17,0.15,0.22,0.18],0.98,false,false],["Owing",[0.23,0.15,0.28,0.18],0.98,false,false]],[],[]],[4,"answer-blank",[0.05,0.2,0.16,0.23],"en",[["Name:",[0.05,0.2,0.1,0.23],0.98,false,false],["____",[0.11,0.2,0.16,0.23],0.98,false,false]],[],[]],[5,"paragraph",[0.05,0.25,0.34,0.28],"en",[["The",[0.05,0.25,0.1,0.28],0.98,false,false],["\ufffd",[0.11,0.25,0.16,0.28],0.98,false,false],["was",[0.17,0.25,0.22,0.28],0.98,false,false],["painted",[0.23,0.25,0.28,0.28],0.98,false,false],["red.",[0.29,0.25,0.34,0.28],0.98,false,false]],[],[]],[6,"other-print",[0.05,0.3,0.22,0.33],"en",[["Moorings",[0.05,0.3,0.1,0.33],0.98,false,false],["to",[0.11,0.3,0.16,0.33],0.98,false,false],["let",[0.17,0.3,0.22,0.33],0.98,false,false]],[],[]],[7,"picture",[0.1,0.4,0.9,0.45],"en",[],[],[]],[8,"caption",[0.05,0.4,0.28,0.43],"en",[["Fig.",[0.05,0.4,0.1,0.43],0.98,false,false],["3.",[0.11,0.4,0.16,0.43],0.98,false,false],["The",[0.17,0.4,0.22,0.43],0.98,false,false],["weir.",[0.23,0.4,0.28,0.43],0.98,false,false]],[],[]]]');
INSERT INTO "pages" VALUES(1,3,NULL,'[[1,"footnote",[0.05,0.05,0.4,0.08],"en",[["1",[0.05,0.05,0.1,0.08],0.98,false,false],["Tolls",[0.11,0.05,0.16,0.08],0.98,false,false],["were",[0.17,0.05,0.22,0.08],0.98,false,false],["doubled",[0.23,0.05,0.28,0.08],0.98,false,false],["in",[0.29,0.05,0.34,0.08],0.98,false,false],["May.",[0.35,0.05,0.4,0.08],0.98,false,false]],[],[]],[2,"paragraph",[0.05,0.1,0.4,0.13],"en",[["Nobody",[0.05,0.1,0.1,0.13],0.98,false,false],["complained.",[0.11,0.1,0.16,0.13],0.98,false,false],["The",[0.17,0.1,0.22,0.13],0.98,false,false],["year",[0.23,0.1,0.28,0.13],0.98,false,false],["ended",[0.29,0.1,0.34,0.13],0.98,false,false],["quietly.",[0.35,0.1,0.4,0.13],0.98,false,false]],[],[]]]');
CREATE TABLE pictures (
    book INTEGER NOT NULL REFERENCES books ON DELETE CASCADE,
    number INTEGER NOT NULL,
    jpeg BLOB NOT NULL,
    PRIMARY KEY (book, number)
);
INSERT INTO "pictures" VALUES(1,1,X'FFD801');
INSERT INTO "pictures" VALUES(1,2,X'FFD802');
INSERT INTO "pictures" VALUES(1,3,X'FFD803');
PRAGMA user_version = 2;
