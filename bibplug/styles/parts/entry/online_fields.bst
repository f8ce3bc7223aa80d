    %% For what is published online.
    doi url urldate version eid articleno
