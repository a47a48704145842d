import { fileURLToPath } from "node:url";

export const schema = fileURLToPath(new URL("every-kind.dfdl.xsd", import.meta.url));

export const samples = {
  plain: "1;s=ab;s=ab;e=blue;l=~;\n",
  values:
    "1;s=é😀<&;s=~;c=AZ;e=green;l=-2;u=100;i=-123456789012345678901234567890;p=-0.05;" +
    "f=1.5;f=-1200;f=0;f=Inf;f=NaN;b=y;h=AB;d=1999-12-31;t=23:59:01.020;z=2024-02-29 01:02:03-05:30;\n" +
    "4294967295;s=AZ;c=AZ;z=0001-01-01 00:00:00+00:00;\n",
  choices: "1;(z5;\n2;(nword;\n3;(-;\n4;s=word;(n;\n",
  counts: `1;${"m=-7;".repeat(300)}\n2;${"m=1;".repeat(299)}b=n;\n3;${"k=0;".repeat(300)}\n`,
  /** What the schema's facets and bounds forbid, and parsing lets pass. */
  invalid: "1;s=a;s=b;s=c;s=d;s=~;c=oI\x01;e=pink;l=10;g=1;g=2;g=3;\n",
};
