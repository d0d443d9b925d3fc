# Every rule set has these inputs. They label findings and take no part in a verdict.
include: [../words/common.yaml, ../words/roles.yaml]

inputs:
  id:
    type: text
    title: The part or piece. Rows that share an id belong to one part.
    aliases: [part id, piece id, serial number, serial no, číslo kusu, výrobní číslo, výrobné číslo, sériové číslo,
              numer sztuki, numer seryjny, nr seryjny, Seriennummer, Teil-ID]
  lot:
    type: text
    title: The lot or batch
    aliases: [batch, lot id, lot no, lot number, batch id, batch no, batch number, šarže, šarža, dávka, číslo šarže,
              partia, nr partii, numer partii, Los, Losnummer, Charge, Chargennummer]
