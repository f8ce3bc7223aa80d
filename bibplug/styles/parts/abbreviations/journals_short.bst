%% The journals that any .bib file may name without a @string, shortened.

MACRO {acmcs}    {"ACM Comput. Surv."}
MACRO {acta}     {"Acta Inf."}
MACRO {cacm}     {"Commun. ACM"}
MACRO {ibmjrd}   {"IBM J. Res. Dev."}
MACRO {ibmsj}    {"IBM Syst.~J."}
MACRO {ieeese}   {"IEEE Trans. Softw. Eng."}
MACRO {ieeetc}   {"IEEE Trans. Comput."}
MACRO {ieeetcad} {"IEEE Trans. Comput.-Aided Design Integrated Circuits"}
MACRO {ipl}      {"Inf. Process. Lett."}
MACRO {jacm}     {"J.~ACM"}
MACRO {jcss}     {"J.~Comput. Syst. Sci."}
MACRO {scp}      {"Sci. Comput. Programming"}
MACRO {sicomp}   {"SIAM J. Comput."}
MACRO {tcs}      {"Theoretical Comput. Sci."}
MACRO {tocs}     {"ACM Trans. Comput. Syst."}
MACRO {tods}     {"ACM Trans. Database Syst."}
MACRO {tog}      {"ACM Trans. Gr."}
MACRO {toms}     {"ACM Trans. Math. Softw."}
MACRO {toois}    {"ACM Trans. Office Inf. Syst."}
MACRO {toplas}   {"ACM Trans. Prog. Lang. Syst."}
