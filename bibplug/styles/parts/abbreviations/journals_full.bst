%% The journals that any .bib file may name without a @string, spelled out.

MACRO {acmcs}    {"ACM Computing Surveys"}
MACRO {acta}     {"Acta Informatica"}
MACRO {cacm}     {"Communications of the ACM"}
MACRO {ibmjrd}   {"IBM Journal of Research and Development"}
MACRO {ibmsj}    {"IBM Systems Journal"}
MACRO {ieeese}   {"IEEE Transactions on Software Engineering"}
MACRO {ieeetc}   {"IEEE Transactions on Computers"}
MACRO {ieeetcad} {"IEEE Transactions on Computer-Aided Design of Integrated Circuits"}
MACRO {ipl}      {"Information Processing Letters"}
MACRO {jacm}     {"Journal of the ACM"}
MACRO {jcss}     {"Journal of Computer and System Sciences"}
MACRO {scp}      {"Science of Computer Programming"}
MACRO {sicomp}   {"SIAM Journal on Computing"}
MACRO {tcs}      {"Theoretical Computer Science"}
MACRO {tocs}     {"ACM Transactions on Computer Systems"}
MACRO {tods}     {"ACM Transactions on Database Systems"}
MACRO {tog}      {"ACM Transactions on Graphics"}
MACRO {toms}     {"ACM Transactions on Mathematical Software"}
MACRO {toois}    {"ACM Transactions on Office Information Systems"}
MACRO {toplas}   {"ACM Transactions on Programming Languages and Systems"}
